import { resolve } from 'node:path';
import { readEnvFile } from './env-file';
import { readTextFile } from './text-file';

export type Environment = Record<string, string | undefined>;

/** Named values from the environment, then from `.env`. A blank value counts as absent. */
export interface Variables {
  get(name: string): string | undefined;
  /** Like `get`, but the value may also be in the file that `NAME_FILE` names. */
  getSecret(name: string): string | undefined;
  /** The name, with its line when it came from `.env`. */
  locate(name: string): string;
}

export function readVariables(environment: Environment, folder: string, faults: string[]): Variables {
  const envFile = readEnvFile(resolve(folder, '.env'), faults);
  const get = (name: string): string | undefined =>
    (environment[name] ?? envFile.get(name)?.value)?.trim() || undefined;

  return {
    get,
    getSecret(name) {
      const path = get(`${name}_FILE`);
      if (path === undefined) return get(name);
      if (get(name) !== undefined) faults.push(`${name} and ${name}_FILE are both set. Keep one.`);
      const fileFaults: string[] = [];
      const value = readTextFile(resolve(folder, path), fileFaults)?.trim();
      if (value === '') fileFaults.push(`${path} is empty.`);
      faults.push(...fileFaults.map((fault) => `${name}_FILE: ${fault}`));
      return value || undefined;
    },
    locate(name) {
      const line = environment[name] === undefined ? envFile.get(name)?.line : undefined;
      return line === undefined ? name : `${name} (.env line ${line})`;
    },
  };
}
