import { accessSync, constants, existsSync, mkdirSync } from 'node:fs';
import { resolve } from 'node:path';
import type { StoredWarning } from '@/lib/shared/admin-api-types';
import { readConfigFile } from './config-file';
import { type Config, configSchema } from './config-schema';
import { makeDataPrivate, storedSecrets } from './data-folder';
import { type EnvironmentSettings, readEnvironment } from './environment';
import { defaultPublicUrl } from './lan-address';
import { installLanguageFiles, readLanguagesFolder } from './languages-folder';
import { type OutboundProxies, readOutboundProxies } from './outbound-proxy';
import {
  bySetting,
  type ChosenValues,
  type ServiceValues,
  serviceValues,
  type ServiceVariable,
} from './service-settings';
import { SettingsError } from './settings-error';
import { type Environment, readVariables, type Variables } from './variables';

const DEFAULT_MAX_LIVE_CODES = 200_000;

/** Settings keep the names that operators write, so one search finds the docs, the check and every use. */
export interface Settings extends Omit<EnvironmentSettings, ServiceVariable>, ServiceValues {
  /** An origin, with no trailing slash. */
  PUBLIC_URL: string;
  /** Newest first. */
  SECRET: string[];
  MAX_LIVE_CODES: number;
  /** HTTPS_PROXY, HTTP_PROXY and NO_PROXY. */
  outboundProxies: OutboundProxies;
  /** What scanpass.yaml declares. */
  declared: Config;
  /** What the environment sets, of those that the console could. */
  fromEnvironment: ChosenValues;
  /** `declared`, and what the console has stored. Each change replaces the object, so keep no part of it for long. */
  config: Config;
  /** What the console has stored that is not in use, and why. */
  storedWarnings: StoredWarning[];
  /** The version of each stored entry behind `config`, by its kind, a slash and its name. */
  storedStamps: Map<string, string>;
}

function readConfig(folder: string, variables: Variables, faults: string[]): Config | undefined {
  const named = variables.get('CONFIG_FILE');
  const path = resolve(folder, named ?? 'scanpass.yaml');
  return named !== undefined || existsSync(/* turbopackIgnore: true */ path)
    ? readConfigFile(path, variables, faults)
    : configSchema.parse({});
}

function prepareDataDir(path: string): void {
  try {
    mkdirSync(path, { recursive: true, mode: 0o700 });
    accessSync(path, constants.W_OK | constants.X_OK);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new SettingsError([`DATA_DIR must be a folder that this user can write to; ${path} is not (${code}).`]);
  }
}

/** Reads and checks every setting, and puts the language files to use. Throws one SettingsError that lists all the faults. */
export function loadSettings(environment: Environment = process.env, folder: string = process.cwd()): Settings {
  const faults: string[] = [];
  const variables = readVariables(environment, folder, faults);
  const given = readEnvironment(variables, faults);
  const config = readConfig(folder, variables, faults);
  const languageFiles = readLanguagesFolder(folder, variables.get('LANGUAGES_DIR'), faults);
  const outboundProxies = readOutboundProxies(variables);
  if (!given || !config || faults.length > 0) throw new SettingsError(faults);

  const dataDir = resolve(folder, given.DATA_DIR);
  // A node with both keeps nothing on its own disk, which may then be read-only.
  if (given.DATABASE_URL === undefined || given.SECRET === undefined) prepareDataDir(dataDir);
  makeDataPrivate(dataDir);
  const secrets = given.SECRET ?? storedSecrets(dataDir, faults);
  if (faults.length > 0) throw new SettingsError(faults);

  installLanguageFiles(languageFiles);
  const PUBLIC_URL = given.PUBLIC_URL ?? defaultPublicUrl(given.HOST, given.PORT);
  return {
    ...given,
    DATA_DIR: dataDir,
    GEOIP_FILE: given.GEOIP_FILE && resolve(folder, given.GEOIP_FILE),
    SECRET: secrets,
    PUBLIC_URL,
    ...serviceValues(({ variable }) => given[variable], PUBLIC_URL),
    MAX_LIVE_CODES: given.MAX_LIVE_CODES ?? (given.RATE_LIMITS === 'on' ? DEFAULT_MAX_LIVE_CODES : Infinity),
    outboundProxies,
    declared: config,
    config,
    fromEnvironment: bySetting('variable', ({ variable }) => given[variable]) as ChosenValues,
    storedWarnings: [],
    storedStamps: new Map(),
  };
}
