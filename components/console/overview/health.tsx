import { type ReactNode, useEffect } from 'react';
import { ErrorAlert, Loading, Panel } from '@/components/console/parts';
import { useAdmin, useAdminCall } from '@/components/console/use-admin';
import { useConsoleMessages } from '@/components/console/use-messages';
import { useTime } from '@/components/console/use-time';
import { ActionButton } from '@/components/ui/form';
import { Icon } from '@/components/ui/icon';
import { useAction } from '@/components/ui/use-action';
import { OVERVIEW_MESSAGES } from '@/lib/shared/i18n/console/overview';
import type { DoctorReport, Finding } from '@/lib/shared/overview-api-types';

const ASK_AGAIN_MS = 1500;
const ICONS = { ok: 'check', warn: 'warning', fail: 'cross' } as const;

function Findings({ findings }: { findings: Finding[] }): ReactNode {
  const t = useConsoleMessages(OVERVIEW_MESSAGES);
  return (
    <ul className="findings">
      {findings.map(({ level, text }) => (
        <li key={text} className={`finding-${level}`}>
          <span role="img" aria-label={t(level)}>
            <Icon name={ICONS[level]} />
          </span>
          <span lang="en">{text}</span>
        </li>
      ))}
    </ul>
  );
}

export function Health(): ReactNode {
  const t = useConsoleMessages(OVERVIEW_MESSAGES);
  const [call, action, time] = [useAdminCall(), useAction(), useTime()];
  const { data, error, mutate, isValidating } = useAdmin<DoctorReport>('doctor');
  const isDue = data?.running && !isValidating && !error;
  useEffect(() => {
    if (!isDue) return;
    const timer = setTimeout(() => void mutate(), ASK_AGAIN_MS);
    return () => clearTimeout(timer);
  }, [isDue, mutate]);

  const checkAgain = async (): Promise<unknown> =>
    mutate(await call<DoctorReport>('GET', 'doctor?max_age=0'), { revalidate: false });
  const at = (wanted: Finding['level']): Finding[] => data?.findings.filter(({ level }) => level === wanted) ?? [];
  const [complaints, passed] = [[...at('fail'), ...at('warn')], at('ok')];
  const isChecking = !error && (!data || data.running || isValidating || action.busy);
  return (
    <Panel title={t('health')} lead={t('healthLead')}>
      {complaints.length > 0 && <Findings findings={complaints} />}
      {passed.length > 0 && (
        <details>
          <summary>{t('passed', { count: passed.length })}</summary>
          <Findings findings={passed} />
        </details>
      )}
      {data?.checked_at && <p className="hint">{t('checkedAt', { time: time(data.checked_at) })}</p>}
      <ErrorAlert error={action.error} />
      {error && <Loading error={error} retry={() => mutate()} />}
      <div className="health-foot">
        <p role="status" className="muted">
          {isChecking ? t('checking') : !error && complaints.length === 0 && t('allWell')}
        </p>
        {data && !error && (
          <ActionButton action={action} className="button small" work={checkAgain}>
            {t('checkAgain')}
          </ActionButton>
        )}
      </div>
    </Panel>
  );
}
