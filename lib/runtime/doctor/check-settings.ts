import ipaddr from 'ipaddr.js';
import { MAX_CLIENT_ID_LENGTH } from '@/lib/platform/settings/config-schema';
import { containerFault } from '@/lib/platform/settings/container';
import { EVERYONE } from '@/lib/platform/settings/group-names';
import type { Settings } from '@/lib/platform/settings/settings';
import { isLoopbackUrl } from '@/lib/platform/settings/urls';
import { fail, type Finding, ok, type ReadRows, warn } from './findings';

const MIN_CLIENT_SECRET_LENGTH = 20;

export function isLocalNetwork(url: string): boolean {
  const host = new URL(url).hostname.replace(/^\[|\]$/g, '');
  return ipaddr.isValid(host)
    ? ipaddr.parse(host).range() !== 'unicast'
    : /^[^.]+$|\.(local|localhost|lan|internal|test|home\.arpa)$/.test(host);
}

function checkReach(settings: Settings): Finding {
  const { PUBLIC_URL, HOST } = settings;
  if (isLoopbackUrl(PUBLIC_URL)) {
    return fail(
      `PUBLIC_URL is ${PUBLIC_URL}, which no phone can reach. Set it to this machine's IP address or public name.`,
    );
  }
  const fault = containerFault(settings);
  if (fault) return warn(fault);
  const direct = PUBLIC_URL.startsWith('http:') && isLocalNetwork(PUBLIC_URL);
  if (direct && /^(localhost|127\..*|::1)$/.test(HOST)) {
    return warn(`HOST is ${HOST}, so phones reach ${PUBLIC_URL} only if a proxy is there.`);
  }
  return ok(`QR codes lead to ${PUBLIC_URL}.`);
}

function checkEncryption({ PUBLIC_URL }: Settings, production: boolean): Finding {
  if (PUBLIC_URL.startsWith('https:')) return ok('PUBLIC_URL is https, so cookies are Secure.');
  const risk = 'PUBLIC_URL is plain http: passwords and cookies travel unencrypted.';
  return production || !isLocalNetwork(PUBLIC_URL)
    ? fail(`${risk} Use https in production.`)
    : warn(`${risk} That is fine only for a trial.`);
}

/** What can be told from the settings alone. */
export function checkSettings(settings: Settings, production: boolean): Finding[] {
  const { PUBLIC_URL, TRUST_PROXY, RATE_LIMITS, DATABASE_URL, REDIS_URL, config } = settings;
  const weakApps = config.apps.filter(
    ({ client_secret, secretIsHashed }) =>
      !secretIsHashed && client_secret !== undefined && client_secret.length < MIN_CLIENT_SECRET_LENGTH,
  );
  return [
    checkReach(settings),
    checkEncryption(settings, production),
    PUBLIC_URL.startsWith('https:') &&
      TRUST_PROXY === 0 &&
      fail(
        'TRUST_PROXY is missing. With https a proxy is in front, and every visitor would seem to have its IP address.',
      ),
    RATE_LIMITS === 'off' && warn('RATE_LIMITS is off, so passwords and short codes can be guessed freely.'),
    DATABASE_URL !== undefined &&
      REDIS_URL === undefined &&
      warn('DATABASE_URL is set but REDIS_URL is not, so only one node can run.'),
    ...config.apps
      .filter(({ client_id }) => client_id.length > MAX_CLIENT_ID_LENGTH)
      .map(({ client_id }) =>
        warn(
          `The client_id that begins with ${client_id.slice(0, 20)} has over ${MAX_CLIENT_ID_LENGTH} characters, which PostgreSQL may refuse.`,
        ),
      ),
    ...weakApps.map(({ client_id }) =>
      warn(`The client_secret of ${client_id} has under ${MIN_CLIENT_SECRET_LENGTH} characters.`),
    ),
  ].filter((finding) => finding !== false);
}

/** A misspelt group locks people out with no other sign. */
export async function checkGroups(settings: Settings, read: ReadRows): Promise<Finding[]> {
  const { apps, providers, issuers } = settings.config;
  if (!apps.some(({ allow }) => allow)) return [];
  const stored = (await read<{ name: string }>('select distinct name from memberships')).map(({ name }) => name);
  const known = new Set([EVERYONE, ...stored, ...[...providers, ...issuers].flatMap(({ groups }) => groups)]);
  return apps.flatMap(({ client_id, allow = [] }) =>
    allow
      .filter((group) => !known.has(group))
      .map((group) =>
        warn(
          `${client_id} allows the unknown group "${group}": no account is in it, and no provider gives it. Check its spelling, or add someone to it in the console or with "scanpass user set".`,
        ),
      ),
  );
}
