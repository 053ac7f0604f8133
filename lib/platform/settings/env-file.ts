import { existsSync } from 'node:fs';
import { readTextFile } from './text-file';

export interface EnvFileEntry {
  value: string;
  line: number;
}

const ASSIGNMENT = /^(?:export\s+)?([A-Za-z_]\w*)\s*=(.*)$/;
const QUOTED = /^(?:"([^"]*)"|'([^']*)'|“([^”]*)”|‘([^’]*)’)\s*(?:#.*)?$/;

function unquote(text: string): string | undefined {
  const trimmed = text.trim();
  if (!/^["'“‘]/.test(trimmed)) return text.replace(/\s#.*$/, '').trim();
  return QUOTED.exec(trimmed)?.slice(1).join('');
}

/** Parsed here because dotenv skips a broken line in silence and cuts a password at its first `#`. */
export function readEnvFile(path: string, faults: string[]): Map<string, EnvFileEntry> {
  const entries = new Map<string, EnvFileEntry>();
  const text = existsSync(path) ? readTextFile(path, faults) : undefined;
  for (const [index, rawLine] of (text ?? '').split('\n').entries()) {
    const content = rawLine.trim();
    if (content === '' || content.startsWith('#')) continue;
    const line = index + 1;
    const [, name, rest = ''] = ASSIGNMENT.exec(content) ?? [];
    const value = unquote(rest);
    if (name === undefined) faults.push(`${path} line ${line} is not of the form NAME=value.`);
    else if (value === undefined) faults.push(`${path} line ${line}: the quotes around ${name} do not pair up.`);
    else entries.set(name, { value, line });
  }
  return entries;
}
