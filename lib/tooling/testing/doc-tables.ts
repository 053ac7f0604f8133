import { readFileSync } from 'node:fs';

/** The cells of the table on that page of the docs whose first heading is `corner`. The headings come first. */
export function tableIn(page, corner) {
  const text = readFileSync(new URL(`../../../docs/${page}`, import.meta.url), 'utf8');
  const [head, , ...rows] = text
    .slice(text.indexOf(`| ${corner}`))
    .split('\n\n')[0]
    .trim()
    .split('\n');
  return [head, ...rows].map((line) =>
    line
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.trim()),
  );
}
