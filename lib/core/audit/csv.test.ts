import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { asText, csvOf } from './csv';

const throughCsv = (text) => parse(csvOf([[asText(text), 'next']]))[0];

test('what a spreadsheet would run or convert gets an apostrophe, and nothing else changes', () => {
  const texts = [
    ...['=1+1', '+1', '-2+3', '@SUM(A1)', '＝1+1', '＋1', '－1', '＠a', '﹦1', "'quoted", '#N/A'],
    ...[' =1', '\u3000=1', '\u200B=1', '\uFEFF=1', '\u0001=1', '\u202E=1', '\u3164=1', '\ta', '\ra'],
    ...['007', '13800138000', '1e5', '１２３', '(5)', '$5', '¥5', 'R$ 5', '.5', '50%', '192.168.100.200'],
    ...['1-2', '3/4', '12:30', '2026年1月2日', '一月二日', '下午3时', 'MARCH1', 'sept2', 'Dec 25, 2026', 'Okt-3'],
    ...['true', 'ＦＡＬＳＥ'],
  ];
  expect(texts.map(throughCsv)).toEqual(texts.map((text) => [`'${text}`, 'next']));
});

test('ordinary text is left as it is', () => {
  const texts = ['', 'mei', 'user123', 'May', '梅', '一一', '😀', 'a "b", c\r\nd', 'a=b', '{"a":-1}'];
  texts.push('203.0.113.5', '2001:db8::1', '12345678-1234-4123-8123-123456789012');
  expect(texts.map(throughCsv)).toEqual(texts.map((text) => [text, 'next']));
});

test('no formula begins where a spreadsheet that splits at semicolons would begin a cell', () => {
  const line = csvOf([['time', ...['a;=1', 'a;"=1', 'a\n =1', 'a\t＋1', 'a;\t;@b'].map(asText)]]);
  expect(line.split(/[;\t\r\n]/).filter((cell) => /^["\s]*[=＋@]/.test(cell))).toEqual([]);
  expect(parse(line)[0][1]).toBe("a;'=1");
});
