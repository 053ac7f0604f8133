import type { ReactNode } from 'react';
import { useRefusalWords } from '@/components/console/refusals';
import { useLanguage } from '@/components/console/use-language';
import { useConsoleMessages } from '@/components/console/use-messages';
import type { AuditEntry, AuditSubject } from '@/lib/shared/audit-api-types';
import { ACTION_NAMES, AUDIT_MESSAGES } from '@/lib/shared/i18n/console/audit';

export const NO_ACCOUNTS = ['visitor', 'command line', 'admin token'] as const;

type OnAccount = (id: string) => void;

export function useActionName(): (action: string) => string {
  const place = useLanguage() === 'en' ? 0 : 1;
  return (action) => ACTION_NAMES[action]?.[place] ?? action;
}

/** An account is a button, so one that is named "admin token" cannot pass for that. */
function Name({ party: { id, name }, onAccount }: { party: AuditSubject; onAccount: OnAccount }): ReactNode {
  const t = useConsoleMessages(AUDIT_MESSAGES);
  if (id === undefined) return <bdi>{name}</bdi>;
  return (
    <button type="button" title={t('only', { name })} onClick={() => onAccount(id)}>
      <bdi>{name}</bdi>
    </button>
  );
}

function Detail({ detail }: { detail: Record<string, unknown> }): ReactNode {
  return (
    <ul className="audit-note" translate="no">
      {Object.entries(detail).map(([name, value]) => (
        <li key={name}>
          {name}: <bdi>{typeof value === 'string' ? value : JSON.stringify(value)}</bdi>
        </li>
      ))}
    </ul>
  );
}

export function Entries({ entries, onAccount }: { entries: AuditEntry[]; onAccount: OnAccount }): ReactNode {
  const t = useConsoleMessages(AUDIT_MESSAGES);
  const actionName = useActionName();
  const refusalInWords = useRefusalWords();
  const language = useLanguage();
  const days = new Intl.DateTimeFormat(language, { year: 'numeric', month: 'short', day: 'numeric' });
  const times = new Intl.DateTimeFormat(language, { hour: 'numeric', minute: '2-digit', second: '2-digit' });
  const inWords = (actor: AuditSubject): AuditSubject => {
    const known = actor.id === undefined && NO_ACCOUNTS.find((name) => name === actor.name);
    return known ? { name: t(known) } : actor;
  };
  // The roles are spelt out because a phone lays each row out as a card, which some browsers take for no table.
  return (
    <table className="audit" role="table" aria-label={t('entries')}>
      <thead>
        <tr role="row">
          {(['when', 'who', 'what', 'where'] as const).map((name) => (
            <th key={name} role="columnheader" scope="col">
              {t(name)}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {entries
          .map((entry) => ({ ...entry, why: refusalInWords(entry) }))
          .map(({ id, at, actor, action, target, detail, address, place_name, why }) => (
            <tr key={id} role="row">
              <td role="cell">
                <time dateTime={at}>
                  {days.format(Date.parse(at))} <span className="audit-note">{times.format(Date.parse(at))}</span>
                </time>
              </td>
              <td role="cell">
                <Name party={inWords(actor)} onAccount={onAccount} />
              </td>
              <td role="cell">
                <span className="audit-action" title={action}>
                  {actionName(action)}
                </span>
                {target && (
                  <>
                    {' · '}
                    <Name party={target} onAccount={onAccount} />
                  </>
                )}
                {why ? <p className="audit-note">{why}</p> : detail && <Detail detail={detail} />}
              </td>
              <td role="cell">
                {address} {place_name && <span className="audit-note">{place_name}</span>}
              </td>
            </tr>
          ))}
      </tbody>
    </table>
  );
}
