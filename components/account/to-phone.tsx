import { type ReactNode, useState } from 'react';
import { useTranslations } from 'use-intl';
import { Scene } from '@/components/reverse/scene';
import { useHydrated } from '@/components/ui/use-hydrated';
import { reloadAccountData } from './account-data';
import { Panel } from './panel';

/** The code shows only when asked for: whoever reads it is signed in. */
export function ToPhone(): ReactNode {
  const t = useTranslations('scene');
  const hydrated = useHydrated();
  const [step, setStep] = useState<'unopened' | 'open' | 'closed'>('unopened');
  const close = (): void => {
    setStep('closed');
    void reloadAccountData();
  };
  if (step === 'open') return <Scene name="account" onClose={close} />;
  return (
    <Panel title={t('accountTitle')} lead={t('accountText')}>
      <div className="actions">
        <button
          type="button"
          className="button"
          disabled={!hydrated}
          autoFocus={step === 'closed'}
          onClick={() => setStep('open')}
        >
          {t('show')}
        </button>
      </div>
    </Panel>
  );
}
