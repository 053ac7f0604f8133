import type { ReactNode } from 'react';
import { Row } from '@/components/ui/row';
import type { AuditEntry } from '@/lib/shared/audit-api-types';
import { REFUSAL_MESSAGES } from '@/lib/shared/i18n/console/refusals';
import { REFUSAL_ACTIONS, type RefusalDetail } from '@/lib/shared/refusals';
import { useConsoleMessages } from './use-messages';
import { useTime } from './use-time';

const REASONS = [
  'not_allowed',
  'untrusted_network',
  'too_far',
  'already_scanned',
  'redirect_uri',
  'client_secret',
  'origin',
  'request',
  'shared_host',
  'provider_failed',
  'sign_up_closed',
  'account_disabled',
  'proxy',
] as const;

/** Gives why an audit entry's user or app was refused, as a sentence. Undefined for any other entry. */
export function useRefusalWords(): (entry: AuditEntry) => string | undefined {
  const t = useConsoleMessages(REFUSAL_MESSAGES);
  return ({ action, actor, target, detail }) => {
    const { reason: given, groups, allow, ...rest } = (detail ?? {}) as Partial<RefusalDetail>;
    const reason = REASONS.find((known) => known === given);
    if (!reason || !REFUSAL_ACTIONS.some((known) => known === action)) return undefined;
    const values = {
      who: actor.id ? actor.name : t('aScreen'),
      app: target?.name ?? rest.app ?? t('theLogin'),
      given: rest.given ?? '',
    };
    if (reason !== 'not_allowed' || !groups || !allow) return t(reason, values);
    const differsInCase = groups.some((own) => allow.some((allowed) => allowed.toLowerCase() === own.toLowerCase()));
    const sentence = t(groups.length > 0 ? 'otherGroups' : 'noGroups', {
      ...values,
      groups: groups.join(', '),
      allow: allow.join(', '),
    });
    return differsInCase ? `${sentence} ${t('caseCounts')}` : sentence;
  };
}

export function Refusals({ entries }: { entries: AuditEntry[] }): ReactNode {
  const [inWords, time] = [useRefusalWords(), useTime()];
  return (
    <ul className="rows">
      {entries.map((entry) => (
        <Row
          key={entry.id}
          icon="cross"
          title={inWords(entry)}
          notes={[[time(entry.at), entry.address].filter(Boolean).join(' · ')]}
        />
      ))}
    </ul>
  );
}
