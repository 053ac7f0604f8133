import { SERVERS } from './servers';
import { medians } from './statistics';

export const ROUNDS = Number(process.env.ROUNDS ?? 3);
const began = performance.now();

export const figure = (value) =>
  Number.isFinite(value) ? value.toLocaleString('en', { maximumSignificantDigits: 3 }) : '';

export function say(text) {
  console.log(`${((performance.now() - began) / 1000).toFixed(0).padStart(5)} s  ${text}`);
}

/** Prints each figure as it comes, and keeps it for the table. `rows` gives each field its words. */
export class Figures {
  #rounds = {};

  constructor(rows) {
    this.rows = rows;
  }

  /** Begins one round of one column. Gives the way to record its figures. */
  round(column) {
    const round = {};
    (this.#rounds[column] ??= []).push(round);
    return (figures) => {
      Object.assign(round, figures);
      for (const [field, value] of Object.entries(figures)) {
        say(`${SERVERS[column]?.label ?? column}: ${this.rows[field]}: ${figure(value)}`);
      }
    };
  }

  of = (column) => medians(this.#rounds[column] ?? []);

  print() {
    const columns = Object.keys(this.#rounds);
    console.log(`\n| | ${columns.map((column) => SERVERS[column]?.label ?? column).join(' | ')} |`);
    for (const [field, words] of Object.entries(this.rows)) {
      console.log(`| ${words} | ${columns.map((column) => figure(this.of(column)[field])).join(' | ')} |`);
    }
  }

  printRatio(field, columns, peer, peerField = field) {
    const ratios = columns.map(
      (column) => `${figure(this.of(column)[field] / this.of(peer)[peerField])} (${SERVERS[column].label})`,
    );
    console.log(`${this.rows[field]}, to ${SERVERS[peer].label}: ${ratios.join('; ')}`);
  }
}
