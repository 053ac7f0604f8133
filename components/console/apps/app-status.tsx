import type { ReactNode } from 'react';
import useSWR from 'swr';
import { Icon } from '@/components/ui/icon';
import type { AppStatus } from '@/lib/shared/admin-api-types';
import { APPS_MESSAGES } from '@/lib/shared/i18n/console/apps';
import { SHELL_MESSAGES } from '@/lib/shared/i18n/console/shell';
import { adminRequest } from '../admin-request';
import { Panel } from '../parts';
import { Refusals, useRefusalWords } from '../refusals';
import { useAdminCall } from '../use-admin';
import { useConsoleMessages } from '../use-messages';
import { useTime } from '../use-time';

const ASK_AGAIN_MS = 2000;

const LOOKS = {
  working: ['success', 'check'],
  waiting: ['muted', 'hourglass'],
  changed: ['muted', 'hourglass'],
  in_doubt: ['muted', 'warning'],
  refused: ['error', 'cross'],
  closed: ['error', 'cross'],
} as const;

/** Follows the app's logins while the operator tries it in another window. `etag` makes a save ask anew. */
export function AppStatusPanel({ clientId, etag }: { clientId: string; etag?: string }): ReactNode {
  const [t, shell] = [useConsoleMessages(APPS_MESSAGES), useConsoleMessages(SHELL_MESSAGES)];
  const [inWords, time, call] = [useRefusalWords(), useTime(), useAdminCall()];
  const path = `apps/${clientId}/status`;
  // This asks by itself, so it must not bring up re-authentication.
  const ask = async (): Promise<AppStatus | undefined> => (await adminRequest<AppStatus>('GET', path)).entry;
  const { data, error, mutate } = useSWR<AppStatus | undefined, unknown>(['app status', path, etag], ask, {
    refreshInterval: ASK_AGAIN_MS,
    errorRetryInterval: ASK_AGAIN_MS,
  });
  const status = error === undefined ? data : undefined;
  const sentenceOf = ({ state, cause, last_login_at = '' }: AppStatus): string => {
    const why = cause && `${inWords(cause)} (${time(cause.at)})`;
    return state === 'refused' ? (why ?? '') : t(state, { time: time(last_login_at), why: why ?? '' });
  };
  const [tone, icon] = LOOKS[status?.state ?? 'waiting'];
  const earlier = status?.refusals.filter(({ id }) => id !== status.cause?.id) ?? [];
  return (
    <Panel title={t('status')}>
      <p className={`status-line ${tone}`} role="status">
        <Icon name={icon} />
        {status ? sentenceOf(status) : error === undefined ? shell('loading') : t('unread')}
      </p>
      {error !== undefined && (
        <button
          type="button"
          className="quiet"
          onClick={() => void mutate(call<AppStatus>('GET', path)).catch(() => undefined)}
        >
          {t('paused')}
        </button>
      )}
      {earlier.length > 0 && (
        <details>
          <summary>{t('earlier')}</summary>
          <Refusals entries={earlier} />
        </details>
      )}
    </Panel>
  );
}
