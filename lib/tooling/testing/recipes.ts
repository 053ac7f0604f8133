import { readdirSync, readFileSync } from 'node:fs';

const DOCS = new URL('../../../docs/', import.meta.url);

/** Every code block in the docs that has a title, by that title. */
export const RECIPES = Object.fromEntries(
  readdirSync(DOCS)
    .filter((name) => name.endsWith('.md'))
    .flatMap((name) => [...readFileSync(new URL(name, DOCS), 'utf8').matchAll(/^```\w+ title="(.+)"\n([^]*?)^```$/gm)])
    .map(([, title, code]) => [title, code]),
);
