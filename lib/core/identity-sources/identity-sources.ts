// An account's memberships hold the id of each identity source that it has signed in through, and when that source last
// vouched for it. A source's groups are read from the settings each time, so that a change there holds for everyone at once.
// They lapse, since nothing tells us of someone who has left.

import { DAY_MS } from '@/lib/platform/base/time';
import { hashToken } from '@/lib/platform/base/tokens';
import { isWeChat, userAgentOf } from '@/lib/platform/http/device';
import type { HeaderReader } from '@/lib/platform/http/incoming';
import type { Config, Issuer, Provider } from '@/lib/platform/settings/config-schema';

/** An identity provider or a trusted issuer. */
export type IdentitySource = Provider | Issuer;

const PREFIX = 'by:';

/** Not by a provider's `id`, which the operator may rename, or give to another provider. */
export function sourceIdOf(source: IdentitySource): string {
  const parts = 'type' in source ? [source.type, source.issuer, source.client_id] : [source.issuer];
  return PREFIX + hashToken(JSON.stringify(parts)).slice(0, 16);
}

export const isSourceId = (name: string): boolean => name.startsWith(PREFIX);

type Terms = Pick<IdentitySource, 'groups' | 'groups_days'>;

const termsByConfig = new WeakMap<Config, Map<string, Terms>>();

/** By source id. Two entries for one client are one source, with the groups of both for the shorter time. */
export function termsOfSources(config: Config): Map<string, Terms> {
  let terms = termsByConfig.get(config);
  if (terms) return terms;
  termsByConfig.set(config, (terms = new Map<string, Terms>()));
  for (const source of [...config.providers, ...config.issuers]) {
    const { groups = [], groups_days = Infinity } = terms.get(sourceIdOf(source)) ?? {};
    terms.set(sourceIdOf(source), {
      groups: [...new Set([...groups, ...source.groups])],
      groups_days: Math.min(groups_days, source.groups_days),
    });
  }
  return terms;
}

/** The groups of whoever that source has not vouched for since then have lapsed. */
export function lapseCutoff(config: Config, sourceId: string): number {
  return Date.now() - (termsOfSources(config).get(sourceId)?.groups_days ?? 0) * DAY_MS;
}

export function groupsOfSource(config: Config, sourceId: string, vouchedAt: number): string[] {
  return vouchedAt > lapseCutoff(config, sourceId) ? (termsOfSources(config).get(sourceId)?.groups ?? []) : [];
}

/** The providers that work in this browser. WeChat's own browser needs its in-app flow, and no other can use that. */
export function providersForBrowser({ providers }: Config, headers: HeaderReader): Provider[] {
  const inApp = isWeChat(userAgentOf(headers)) && providers.some(({ in_app }) => in_app);
  return providers.filter(({ type, in_app }) => type !== 'wechat-mini' && (type !== 'wechat' || in_app === inApp));
}

export function sourceIdsGiving({ providers, issuers }: Config, group: string): string[] {
  return [...providers, ...issuers].filter(({ groups }) => groups.includes(group)).map(sourceIdOf);
}
