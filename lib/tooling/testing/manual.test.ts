import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

const filesIn = (folder, pattern) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => pattern.test(name))
    .map((name) => join(folder, name));
const PAGES = ['README.md', 'README.zh-CN.md', 'CONTRIBUTING.md', 'CHANGELOG.md', ...filesIn('docs', /\.md$/)];
const proseOf = (page) => readFileSync(page, 'utf8').replace(/^ *```[^]*?^ *```$/gm, '');
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.+)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );

test('every link leads to a file and a heading', () => {
  const broken = PAGES.flatMap((page) =>
    [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor)) ? [] : `${page} ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});

test.for(['README.md', 'README.zh-CN.md'])('%s leads to every page', (readme) => {
  expect(filesIn('docs', /\.md$/).filter((page) => !proseOf(readme).includes(`(${page}`))).toEqual([]);
});

test('the troubleshooting page quotes only what Scanpass says', () => {
  const source = filesIn('lib', /(?<!\.test)\.ts$/)
    .map((file) => readFileSync(file, 'utf8'))
    .join('');
  const quotes = [...proseOf('docs/troubleshooting.md').matchAll(/"([^"]+)"/g)].map(([, text]) => text);
  expect(quotes.length).toBeGreaterThan(20);
  expect(quotes.filter((text) => !source.includes(text))).toEqual([]);
});
