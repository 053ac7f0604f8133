import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { COMMON_PASSWORDS_PATH, type CommonPasswords } from '@/lib/shared/common-passwords';

const SOURCE = '@zxcvbn-ts/language-common';
const COUNT = 3500;
// Shorter ones are refused anyway.
const MIN_LENGTH = 8;

const readSource = (file: string): string => readFileSync(`node_modules/${SOURCE}/${file}`, 'utf8');

export function writeCommonPasswords(): void {
  const commonestFirst = JSON.parse(readSource('src/passwords.json')) as string[];
  const kept = commonestFirst.filter((password) => password.length >= MIN_LENGTH).slice(0, COUNT);
  const list: CommonPasswords = {
    notice: `An extract of passwords.json in ${SOURCE} (MIT licence), whose notice follows.\n\n${readSource('NOTICE.md')}`,
    // Sorted, they compress better.
    passwords: kept.map((password) => password.toLowerCase()).sort(),
  };
  const path = `public${COMMON_PASSWORDS_PATH}`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, JSON.stringify(list));
}
