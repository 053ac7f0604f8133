// CSV for spreadsheets. They read a cell as if it were typed, in quotes or not, and users choose their own names. An
// apostrophe in front keeps a cell text.

import { isIP } from 'node:net';
import { stringify } from 'csv-stringify/sync';

const BLANKS = String.raw`[\s\p{C}\p{Default_Ignorable_Code_Point}]`;
const TRIGGERS = '[-=+@＝＋－＠﹦﹢﹣﹫−]';
// Where the list separator is not a comma, our quotes count for nothing, and a cell may begin in the middle of ours.
const INNER_FORMULA = new RegExp(String.raw`([;\t\r\n])(?=(?:"|${BLANKS})*${TRIGGERS})`, 'gu');

const LOCALES = ['en', 'de', 'es', 'fr', 'it', 'nl', 'pt', 'ru'];
let months: string[] | undefined;

/** Made on first use, since loading eight languages would slow every start. */
const monthNames = (): string[] =>
  (months ??= LOCALES.flatMap((locale) => {
    const names = new Intl.DateTimeFormat(locale, { month: 'long', timeZone: 'UTC' });
    return Array.from({ length: 12 }, (_, month) => names.format(Date.UTC(2000, month)).toLowerCase());
  }));

/** Text that begins with a letter, and is still taken for a truth value, an amount, a date or a time. */
const VALUES = [
  /^(true|false|wahr|falsch|vrai|faux|verdadero|falso|vero|verdadeiro|waar|onwaar|истина|ложь)\s*$/i,
  /^(\p{L}{1,3}\p{Sc}|usd|eur|gbp|cny|rmb|jpy|chf|kr|rp|rm|r|zł|kč)[\s.-]*\d[\d\s.,]*$/iu,
  /^(上午|下午|午前|午後|오전|오후|令和|平成|昭和|民國|[hrs](?=\d+[./]\d))\s*[\d〇一二三四五六七八九十元]/i,
  /^[〇○零一二三四五六七八九十]+[年月时時][\d〇○零一二三四五六七八九十月日时時分秒]*$/,
];

function beginsWithMonth(text: string): boolean {
  const word = /^(\p{L}{3,})[\s.,/-]*\d[\d\s.,/:-]*([ap]m?)?$/iu.exec(text)?.[1]?.toLowerCase();
  return word !== undefined && (word === 'mrz' || monthNames().some((month) => month.startsWith(word)));
}

/** Lists what is known to stay text, since what a spreadsheet converts depends on its maker and its language. */
function staysText(given: string): boolean {
  // In German, 192.168.100.200 is a number.
  if (isIP(given)) return !/^\d+(\.\d{3})+$/.test(given);
  if (/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(given)) return true;
  const text = given.normalize('NFKC');
  if (!/^(?!\p{Default_Ignorable_Code_Point})[\p{L}\p{Emoji_Presentation}{]/u.test(text)) return false;
  return !beginsWithMonth(text) && !VALUES.some((value) => value.test(text));
}

export function asText(text: string): string {
  return (text === '' || staysText(text) ? '' : "'") + text.replace(INNER_FORMULA, "$1'");
}

/** RFC 4180. Without `bom` at its start, Excel reads a file in the system's old code page. */
export function csvOf(rows: string[][], { bom = false } = {}): string {
  return stringify(rows, { bom, quoted: true, quoted_empty: true, record_delimiter: 'windows' });
}
