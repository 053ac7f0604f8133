'use client';

import { Input } from '@/components/console/fields';
import { FilterSelect, givenOf, isWholeDay, useFilters } from '@/components/console/filters';
import { ErrorAlert, Loading, PageHead } from '@/components/console/parts';
import { useAdminCall, useAdminPages } from '@/components/console/use-admin';
import { useDebounced } from '@/components/console/use-debounced';
import { useConsoleMessages } from '@/components/console/use-messages';
import { ActionButton } from '@/components/ui/form';
import { PlaceCredits } from '@/components/ui/place-credits';
import { useAction } from '@/components/ui/use-action';
import type { AuditPage } from '@/lib/shared/audit-api-types';
import { AUDIT_MESSAGES } from '@/lib/shared/i18n/console/audit';
import { SHELL_MESSAGES } from '@/lib/shared/i18n/console/shell';
import type { ReactNode } from 'react';
import './audit.css';
import { Entries, NO_ACCOUNTS, useActionName } from './entries';

const FILTER_NAMES = ['action', 'account', 'from', 'to'] as const;

/** The page shows local times, so its days are local too. */
function midnight(day: string, daysLater: number): string {
  if (!isWholeDay(day)) return '';
  const time = new Date(`${day}T00:00`);
  time.setDate(time.getDate() + daysLater);
  return time.toISOString();
}

export function AuditLog(): ReactNode {
  const [t, shell] = [useConsoleMessages(AUDIT_MESSAGES), useConsoleMessages(SHELL_MESSAGES)];
  const actionName = useActionName();
  const [call, exporting] = [useAdminCall(), useAction()];
  const [filters, change] = useFilters(FILTER_NAMES);
  const typed = filters.account.trim();
  const wanted = {
    ...filters,
    // The page shows these in its own words.
    account: NO_ACCOUNTS.find((name) => t(name).toLowerCase() === typed.toLowerCase()) ?? typed,
    from: midnight(filters.from, 0),
    to: midnight(filters.to, 1),
  };
  const query = givenOf({ ...wanted, account: useDebounced(wanted.account) });
  const { pages, error, more, reload } = useAdminPages<AuditPage>('audit', query);
  const first = pages?.[0];
  const entries = pages?.flatMap((page) => page.entries) ?? [];
  const isFiltered = Object.keys(givenOf(filters)).length > 0;

  // The browser saves the file as it streams, and could not stop for re-authentication. A small call gets one first.
  const exportCsv = async (): Promise<void> => {
    await call('GET', `audit?${new URLSearchParams({ ...givenOf(wanted), limit: '1' })}`);
    const href = `/api/admin/audit.csv?${new URLSearchParams(givenOf(wanted))}`;
    Object.assign(document.createElement('a'), { href, download: '' }).click();
  };
  const field = (
    name: 'account' | 'from' | 'to',
  ): { label: string; value: string; onChange: (event: { target: { value: string } }) => void } => ({
    label: t(name),
    value: filters[name],
    onChange: ({ target }) => change({ [name]: target.value }),
  });

  return (
    <>
      <PageHead title={t('title')} lead={t('lead')}>
        <ActionButton action={exporting} className="button small" work={exportCsv}>
          {t('export')}
        </ActionButton>
      </PageHead>
      <ErrorAlert error={exporting.error} />
      <div className="filters">
        <FilterSelect
          label={t('action')}
          value={filters.action}
          options={[
            ['', t('allActions')],
            ...(first?.actions ?? []).map((action): [string, string] => [action, actionName(action)]),
          ]}
          onChoose={(action) => change({ action })}
        />
        <Input type="search" placeholder={t('accountExample')} autoCapitalize="none" {...field('account')} />
        <Input type="date" {...field('from')} />
        <Input type="date" {...field('to')} />
      </div>
      {first && !error ? (
        <div className="panel">
          {entries.length > 0 ? (
            <Entries entries={entries} onAccount={(account) => change({ account })} />
          ) : (
            <p className="muted" role="status">
              {t(isFiltered ? 'noMatch' : 'empty')}
            </p>
          )}
          <div className="actions">
            {more && (
              <button type="button" className="button small" onClick={more}>
                {shell('more')}
              </button>
            )}
            {isFiltered && (
              <button
                type="button"
                className="quiet"
                onClick={() => change({ action: '', account: '', from: '', to: '' })}
              >
                {t('clear')}
              </button>
            )}
          </div>
        </div>
      ) : (
        <Loading error={error} retry={reload} />
      )}
      {first && <p className="hint centered-text">{t('kept', { days: first.kept_days })}</p>}
      {first && entries.some(({ place }) => place) && <PlaceCredits credits={first.credits} />}
    </>
  );
}
