'use client';

import type { ReactNode } from 'react';
import type { ServiceSettings } from '@/lib/platform/settings/service-settings';
import type { ProviderDetail, ProviderView } from '@/lib/runtime/admin-api/providers';
import { SHELL_MESSAGES } from '@/lib/shared/i18n/console/shell';
import { SIGN_IN_MESSAGES } from '@/lib/shared/i18n/console/sign-in';
import { mayLeave } from '../drafts';
import { WithEntry } from '../editor-form';
import { Choice, Choices, Loading, PageHead } from '../parts';
import { SettingForm, useSettingsOf } from '../setting-form';
import { StoredWarnings } from '../stored-warnings';
import { useAdmin } from '../use-admin';
import { useConsoleMessages } from '../use-messages';
import { useOpen } from '../use-open';
import { ProviderEditor } from './provider-editor';

export function SignInPage(): ReactNode {
  const [t, shell] = [useConsoleMessages(SIGN_IN_MESSAGES), useConsoleMessages(SHELL_MESSAGES)];
  const { data, error, mutate } = useAdmin<{ providers: ProviderView[] }>('providers');
  const opened = useOpen();
  const settings = useSettingsOf('sign-in');
  if (opened.id !== undefined || opened.isNew) {
    const takenIds = data?.providers.map(({ id }) => id) ?? [];
    return (
      <WithEntry<ProviderDetail> key={opened.id} path={opened.pathIn('providers')}>
        {(loaded) => <ProviderEditor {...{ loaded, opened, takenIds }} />}
      </WithEntry>
    );
  }
  const open = (id?: string): void => {
    if (!mayLeave(shell('leave'))) return;
    if (id === undefined) opened.openNew();
    else opened.open(id);
  };
  return (
    <>
      <PageHead title={shell('sign-in')} lead={t('lead')}>
        <button type="button" className="button primary" disabled={!data} onClick={() => open()}>
          {t('add')}
        </button>
      </PageHead>
      {data ? <StoredWarnings of="providers" /> : <Loading error={error} retry={mutate} />}
      {data?.providers.length === 0 && <p className="muted">{t('none')}</p>}
      <Choices>
        {data?.providers.map(({ id, name, type, issuer, source }) => (
          <Choice
            key={id}
            title={name ?? t(type)}
            note={[id, issuer].filter(Boolean).join(' · ')}
            badge={source === 'file' && shell('inFile')}
            onChoose={() => open(id)}
          />
        ))}
      </Choices>
      <WithEntry<ServiceSettings> path="settings">
        {(loaded) => settings.map((setting) => <SettingForm key={setting.name} {...{ setting, loaded }} />)}
      </WithEntry>
    </>
  );
}
