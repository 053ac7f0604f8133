import { isDeepStrictEqual } from 'node:util';
import proxyAddr from 'proxy-addr';
import { z } from 'zod';
import { errorOf, fault, FOR_FAULTS } from '@/lib/platform/base/schema-faults';
import { urlOfHost } from './lan-address';
import { parseRedisUrl } from './redis-url';
import { bySetting, type ChosenValues, SERVICE_SETTINGS, type ServiceSetting } from './service-settings';
import { readTextFile } from './text-file';
import { spillsPassword } from './url-credentials';
import { origin } from './urls';
import type { Variables } from './variables';

const MIN_SECRET_LENGTH = 32;
const MIN_TOKEN_LENGTH = 16;

function wholeNumber(min: number, max: number): z.ZodType<number, string> {
  const error = fault('out_of_range', { minimum: min, maximum: max });
  return z.string().regex(/^\d+$/, error).transform(Number).pipe(z.number(error).min(min, error).max(max, error));
}

function oneOf<const Choice extends string>(...choices: [Choice, ...Choice[]]): z.ZodType<Choice, string> {
  return z.string().toLowerCase().pipe(z.enum(choices));
}

const postgresUrl = z
  .string()
  .regex(/^postgres(ql)?:\/\//, { error: 'must be a URL that starts with postgres://', abort: true })
  // The host may be left out, for a Unix socket.
  .refine(
    (text) => !spillsPassword(text) && (URL.canParse(text) || URL.canParse(text.replace('@/', '@host/'))),
    'is not a valid URL. In a password, write # as %23, / as %2F and ? as %3F',
  );

const redisUrl = z.string().transform((text, context) => {
  const refuse = (fault: string): never => (context.addIssue(fault), z.NEVER);
  const address = parseRedisUrl(text);
  if (!address) {
    return refuse('must look like redis://host:6379, redis+sentinel://host1,host2/name or redis+cluster://host1,host2');
  }
  if (address.mode === 'cluster' && address.db !== 0) {
    return refuse('names a database, but a cluster has only number 0');
  }
  if (address.caFile === undefined) return address;
  if (!address.tls) return refuse('has a ca_file, so it must start with rediss');
  const faults: string[] = [];
  const ca = readTextFile(address.caFile, faults);
  if (ca?.includes('-----BEGIN CERTIFICATE-----')) return { ...address, ca };
  return refuse(`has a ca_file that is of no use: ${faults[0]?.slice(0, -1) ?? 'it holds no certificate in PEM form'}`);
});

const isHost = (text: string): boolean =>
  /^([\w.-]+|[\da-f.]*:[\da-f.]*:[\da-f.:]*)$/i.test(text) && urlOfHost(text, 80) !== null;

const commaList = z.string().transform((text) => text.split(/[,\n]/).flatMap((item) => item.trim() || []));

export const secretList = commaList.refine(
  (secrets) => secrets.length > 0 && secrets.every((secret) => secret.length >= MIN_SECRET_LENGTH),
  `needs at least ${MIN_SECRET_LENGTH} characters in each entry (make one with: openssl rand -hex 32)`,
);

function areAddressRanges(ranges: string[]): boolean {
  try {
    proxyAddr.compile(ranges);
    // A bare number would parse as an IPv4 address.
    return ranges.length > 0 && !ranges.some((range) => /^\d+$/.test(range));
  } catch {
    return false;
  }
}

const proxyTrust = commaList
  .transform((items) => (items.length === 1 && /^\d{1,2}$/.test(items.join()) ? Number(items[0]) : items))
  .refine(
    (trust) => typeof trust === 'number' || areAddressRanges(trust),
    'must be a number of proxy hops, or IP ranges such as 10.0.0.0/8, loopback',
  );

const headerToken = z.string().regex(/^[!-~]+$/, 'must be ASCII with no spaces, or no header can carry it');

type ServiceShape = { [V in keyof ChosenValues]-?: z.ZodOptional<z.ZodType<ChosenValues[V]>> };

/** The environment holds only text. */
function asVariable({ schema, environment }: ServiceSetting): z.ZodType {
  if (schema.type === 'string') return environment ?? schema;
  return z.preprocess((text: string) => (schema.type === 'number' ? Number(text) : text.toLowerCase()), schema);
}

export const environmentSchema = z.object({
  PORT: wholeNumber(1, 65535).default(3000),
  HOST: z.string().refine(isHost, 'must be an IP address or a host name, with no scheme or port').default('0.0.0.0'),
  PUBLIC_URL: origin.optional(),
  DATA_DIR: z.string().default('./data'),
  SECRET: secretList.optional(),
  DATABASE_URL: postgresUrl.optional(),
  REDIS_URL: redisUrl.optional(),
  REDIS_STANDBY_URL: redisUrl.optional(),
  CONFIG_FILE: z.string().optional(),
  TRUST_PROXY: proxyTrust.default(0),
  CODE_TTL_SECONDS: wholeNumber(1, 3600).default(300),
  REVERSE_TTL_SECONDS: wholeNumber(1, 3600).default(120),
  POLL_HOLD_SECONDS: wholeNumber(1, 120).default(25),
  REFRESH_SECONDS: wholeNumber(1, 604_800).default(6600),
  REFRESH_GRACE_SECONDS: wholeNumber(0, 3600).default(60),
  NUMBER_MATCH: oneOf('other-network', 'always', 'never').default('other-network'),
  APPROVAL_CHECK: oneOf('other-network', 'always', 'never').default('other-network'),
  PROXIMITY: oneOf('off', 'required').default('off'),
  CHECK_SECONDS: wholeNumber(1, 86_400).default(300),
  SHORT_SESSION_SECONDS: wholeNumber(1, 86_400).default(3600),
  GEOIP_FILE: z.string().optional(),
  ...(bySetting('variable', (setting) => asVariable(setting).optional()) as ServiceShape),
  RATE_LIMITS: oneOf('on', 'off').default('on'),
  FAST_LANE: oneOf('on', 'off').default('on'),
  METRICS_TOKEN: headerToken.optional(),
  ADMIN_TOKEN: headerToken
    .min(MIN_TOKEN_LENGTH, `needs at least ${MIN_TOKEN_LENGTH} characters (make one with: openssl rand -hex 32)`)
    .optional(),
  AUDIT_DAYS: wholeNumber(1, 3650).default(180),
  LANGUAGES_DIR: z.string().optional(),
  MAX_LIVE_CODES: wholeNumber(1, 100_000_000).optional(),
  LOG_LEVEL: oneOf('debug', 'info', 'warn', 'error', 'silent').default('info'),
});

export type EnvironmentSettings = z.output<typeof environmentSchema>;

/** These may come from `NAME_FILE`, and their values are never repeated in a message. */
const SECRET_NAMES = new Set([
  'SECRET',
  'DATABASE_URL',
  'REDIS_URL',
  'REDIS_STANDBY_URL',
  'METRICS_TOKEN',
  'ADMIN_TOKEN',
  ...SERVICE_SETTINGS.filter(({ secret }) => secret).map(({ variable }) => variable),
]);

export function readEnvironment(variables: Variables, faults: string[]): EnvironmentSettings | undefined {
  const values = Object.fromEntries(
    Object.keys(environmentSchema.shape).map((name) => [
      name,
      SECRET_NAMES.has(name) ? variables.getSecret(name) : variables.get(name),
    ]),
  );
  const result = environmentSchema.safeParse(values, FOR_FAULTS);
  for (const issue of result.error?.issues ?? []) {
    const name = String(issue.path[0]);
    const found = SECRET_NAMES.has(name) ? '' : `; it is ${JSON.stringify(values[name])}`;
    faults.push(`${variables.locate(name)} ${errorOf(issue).message}${found}.`);
  }
  if (values.REDIS_STANDBY_URL && !values.REDIS_URL) {
    faults.push('REDIS_STANDBY_URL needs REDIS_URL: it is the mirror of that server.');
  }
  if (result.data?.REDIS_URL && isDeepStrictEqual(result.data.REDIS_URL, result.data.REDIS_STANDBY_URL)) {
    faults.push('REDIS_STANDBY_URL is the same as REDIS_URL. It must be a second server.');
  }
  return result.data;
}
