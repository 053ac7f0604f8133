import { distance } from 'fastest-levenshtein';
import { isAlias, isMap, isNode, isScalar, type YAMLMap } from 'yaml';
import { en } from '@/lib/shared/i18n/en';
import { asText, errorInMessage } from './message-format';
import { lookalikeIn, readYamlFile, type YamlFile } from './yaml-file';

/** The word that was probably meant, if any is near enough. */
function nearestWord(typed: string, words: readonly string[]): string | undefined {
  const distances = words.map((word) => distance(typed.toLowerCase(), word.toLowerCase()));
  const least = Math.min(...distances);
  return least <= Math.max(2, typed.length / 3) ? words[distances.indexOf(least)] : undefined;
}

export type Sections = Record<string, Record<string, string>>;

export interface LanguageFile {
  /** What the picker calls the language. */
  name?: string;
  sections: Sections;
}

interface Entry {
  key: string;
  value: unknown;
  /** Reports a fault at the key's line. */
  refuse: (fault: string) => void;
}

const ENGLISH: Sections = en;
const IN_QUOTES = 'a sentence that holds ": ", or begins with a sign such as {, needs "double quotes" around it';

function explain(line: string): string | undefined {
  return lookalikeIn(line) ?? (/^\s*\w+: +([{[*&!|>%@`]|[^"'].*:( |$))/.test(line) ? IN_QUOTES : undefined);
}

const offsetOf = (node: unknown): number => (isNode(node) ? (node.range?.[0] ?? 0) : 0);
const textOf = (node: unknown): string | undefined => (isScalar(node) ? String(node.value).trim() : undefined);

/** A key with nothing after it counts as absent. */
const isEmpty = (node: unknown): boolean => node === null || textOf(node) === '';

function entriesOf(map: YAMLMap, { document, report, lineAt }: YamlFile): Entry[] {
  return map.items.map(({ key, value }) => ({
    key: String(key),
    value: isAlias(value) ? value.resolve(document) : value,
    refuse: (fault) => report(offsetOf(key), lookalikeIn(lineAt(offsetOf(key))) ?? fault),
  }));
}

/** The near name beside it, or else the sections where that very name is. */
function suggestion(key: string, siblings: string[]): string {
  const near = key.includes('.') ? undefined : nearestWord(key, siblings);
  if (near) return `did you mean "${near}"`;
  const name = key.split('.').at(-1) ?? key;
  const homes = Object.keys(ENGLISH).filter((section) => Object.hasOwn(ENGLISH[section] ?? {}, name));
  const named = homes.filter((section) => key === `${section}.${name}`);
  return homes.length > 0
    ? `"${name}" goes, indented, under ${(named.length > 0 ? named : homes).map((home) => `"${home}:"`).join(' or ')}`
    : '"scanpass language" prints them all';
}

function readSentences(section: string, entries: Entry[]): Record<string, string> {
  const english = ENGLISH[section] ?? {};
  const sentences: Record<string, string> = {};
  for (const { key, value, refuse } of entries) {
    const written = textOf(value);
    if (!Object.hasOwn(english, key)) {
      refuse(`${section}.${key} is not a known sentence; ${suggestion(key, Object.keys(english))}`);
    } else if (isEmpty(value)) continue;
    else if (written === undefined) refuse(`${section}.${key} must be text; ${IN_QUOTES}`);
    else {
      sentences[key] = asText(written);
      const fault = errorInMessage(sentences[key], english[key] ?? '', section === 'mail' ? '{site}' : '');
      if (fault) refuse(`${section}.${key} ${fault}`);
    }
  }
  return sentences;
}

export function readLanguageFile(path: string, faults: string[]): LanguageFile {
  const language: LanguageFile = { sections: {} };
  // In this schema `No` and `404` are text.
  const file = readYamlFile(path, faults, { schema: 'failsafe', explain });
  const top = file?.document.contents ?? null;
  if (!file || isEmpty(top)) return language;
  const refuseShape = (node: unknown, what: string): void =>
    file.report(offsetOf(node), explain(file.lineAt(offsetOf(node))) ?? `${what} must be a set of "name: value" lines`);
  if (!isMap(top)) refuseShape(top, 'the file');

  for (const { key, value, refuse } of isMap(top) ? entriesOf(top, file) : []) {
    if (key === 'name') {
      language.name = textOf(value) || undefined;
      if (!language.name && !isEmpty(value)) refuse('name must be text');
    } else if (!Object.hasOwn(ENGLISH, key)) {
      refuse(`${key} is not a known section; ${suggestion(key, ['name', ...Object.keys(ENGLISH)])}`);
    } else if (isMap(value)) language.sections[key] = readSentences(key, entriesOf(value, file));
    else if (!isEmpty(value)) refuseShape(value, key);
  }
  return language;
}
