import Link from 'next/link';
import type { ReactNode } from 'react';
import { useAdmin } from '@/components/console/use-admin';
import { useConsoleMessages } from '@/components/console/use-messages';
import { Icon } from '@/components/ui/icon';
import type { ServiceSettings } from '@/lib/platform/settings/service-settings';
import type { Checklist as Steps } from '@/lib/shared/admin-api-types';
import { CHECKLIST_MESSAGES } from '@/lib/shared/i18n/console/checklist';

const PLACES: Record<keyof Steps, string | undefined> = {
  https: undefined,
  signup: '/admin/sign-in',
  app: '/admin/apps?new=1',
  mail: '/admin/mail',
  backup: undefined,
};

/** It goes once every step is done. */
export function Checklist(): ReactNode {
  const t = useConsoleMessages(CHECKLIST_MESSAGES);
  const { data } = useAdmin<Steps>('checklist');
  const isClosed = useAdmin<ServiceSettings>(data?.signup === false ? 'settings' : null).data?.signup === 'closed';
  const steps = Object.keys(PLACES) as (keyof Steps)[];
  const done = steps.filter((step) => data?.[step]).length;
  if (!data || done === steps.length) return null;
  return (
    <details className="panel checklist" open>
      <summary>{t('title', { done, all: steps.length })}</summary>
      <ul>
        {steps.map((step) => (
          <li key={step} className="row">
            <span role="img" aria-label={t(data[step] ? 'done' : 'toDo')} className={data[step] ? 'success' : 'muted'}>
              {data[step] ? <Icon name="check" /> : <span className="unticked" />}
            </span>
            <div className="row-text">
              <p className="row-title">
                {PLACES[step] && !data[step] ? (
                  <Link href={PLACES[step]} prefetch={false}>
                    {t(step)}
                  </Link>
                ) : (
                  t(step)
                )}
              </p>
              {!data[step] && (
                <p className="hint">{t(step === 'signup' && isClosed ? 'signupClosedHint' : `${step}Hint`)}</p>
              )}
            </div>
          </li>
        ))}
      </ul>
    </details>
  );
}
