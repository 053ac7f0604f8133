'use client';

import { type ReactNode, useState } from 'react';
import { ActionButton } from '@/components/ui/form';
import { useAction } from '@/components/ui/use-action';
import type { ServiceSettings } from '@/lib/platform/settings/service-settings';
import type { TestResult } from '@/lib/shared/admin-api-types';
import { MAIL_MESSAGES } from '@/lib/shared/i18n/console/mail';
import { SHELL_MESSAGES } from '@/lib/shared/i18n/console/shell';
import type { Tagged } from '../admin-request';
import { CheckedForm, EditorForm, WithEntry } from '../editor-form';
import { Input, SECRET_INPUT, textOf } from '../fields';
import { PageHead, Panel } from '../parts';
import { SettingField, settingsBody, type SettingsDraft, settingsDraft, useSettingsOf } from '../setting-form';
import { StoredWarnings } from '../stored-warnings';
import { TestOutcome } from '../test-outcome';
import { useAdminCall } from '../use-admin';
import { useEditor } from '../use-editor';
import { useConsoleMessages } from '../use-messages';
import { SERVER_FIELDS, serverDraft, smtpUrlOf } from './mail-draft';

function MailForm({ loaded }: { loaded: Tagged<ServiceSettings> }): ReactNode {
  const [t, shell] = [useConsoleMessages(MAIL_MESSAGES), useConsoleMessages(SHELL_MESSAGES)];
  const all = useSettingsOf('mail');
  // SMTP_URL has a field for each of its parts.
  const settings = all.filter(({ name }) => name !== 'smtp_url');
  const editor = useEditor<ServiceSettings, SettingsDraft>({
    key: 'mail',
    loaded,
    draftOf: (entry) => ({ ...serverDraft(entry), ...settingsDraft(settings, entry) }),
    secrets: ['password', ...settings.filter(({ isSecret }) => isSecret).map(({ name }) => name)],
  });
  const { entry, draft, changes } = editor;
  const hasServer = entry?.from_environment.includes('smtp_url');
  const isMoved = ['host', 'port', 'username'].some((name) => name in changes);
  return (
    <Panel title={all.find(({ name }) => name === 'smtp_url')?.words.label ?? ''}>
      <EditorForm
        editor={editor}
        labels={Object.fromEntries([
          ...SERVER_FIELDS.map((name) => [name, t(name)] as const),
          ...settings.map(({ name, words }) => [name, words.label] as const),
        ])}
        readOnly={all.every(({ name }) => entry?.from_environment.includes(name))}
        onSave={async () =>
          editor.write('PATCH', 'settings', {
            ...settingsBody(settings, changes),
            smtp_url: smtpUrlOf(changes, draft, entry),
          })
        }
      >
        {hasServer && <p className="callout">{shell('fromEnvironment', { name: 'SMTP_URL' })}</p>}
        <fieldset className="stack" disabled={hasServer}>
          <Input
            label={t('host')}
            hint={t('hostHint')}
            pattern="[^\s@\/?#]*"
            autoCapitalize="none"
            {...textOf(editor, 'host')}
            name="smtp_url"
          />
          <Input
            label={t('port')}
            hint={t('portHint')}
            type="number"
            min={1}
            max={65535}
            required
            {...textOf(editor, 'port')}
          />
          <Input label={t('username')} autoCapitalize="none" {...textOf(editor, 'username')} />
          <Input
            label={t('password')}
            hint={entry?.has_smtp_password ? (isMoved ? t('passwordAgain') : shell('keepsSecret')) : undefined}
            {...SECRET_INPUT}
            {...textOf(editor, 'password')}
          />
        </fieldset>
        {settings.map((setting) => (
          <SettingField key={setting.name} {...{ setting, editor }} />
        ))}
      </EditorForm>
    </Panel>
  );
}

/** A result is shown only while the settings are those that it tested. */
function MailTest({ etag }: { etag?: string }): ReactNode {
  const [t, shell] = [useConsoleMessages(MAIL_MESSAGES), useConsoleMessages(SHELL_MESSAGES)];
  const [action, call] = [useAction(), useAdminCall()];
  const [result, setResult] = useState<TestResult & { etag?: string }>();
  const send = async ({ to }: Record<string, string>): Promise<void> => {
    setResult(undefined);
    setResult({ ...(await call<TestResult>('POST', 'mail/test', { to })), etag });
  };
  const foot = (
    <>
      <div className="actions">
        <ActionButton action={action}>{shell('sendTest')}</ActionButton>
      </div>
      <TestOutcome result={result?.etag === etag ? result : undefined} />
    </>
  );
  return (
    <Panel title={t('test')} lead={shell('saveFirst')}>
      <CheckedForm action={action} onSubmit={send} foot={foot}>
        <Input name="to" label={t('to')} type="email" required />
      </CheckedForm>
    </Panel>
  );
}

export function MailPage(): ReactNode {
  const [t, shell] = [useConsoleMessages(MAIL_MESSAGES), useConsoleMessages(SHELL_MESSAGES)];
  return (
    <>
      <PageHead title={shell('mail')} lead={t('lead')} />
      <WithEntry<ServiceSettings> path="settings">
        {(loaded) => (
          <>
            <StoredWarnings of="settings" />
            <div className="console-split">
              <MailForm loaded={loaded} />
              {loaded.entry?.smtp_url && <MailTest etag={loaded.etag} />}
            </div>
          </>
        )}
      </WithEntry>
    </>
  );
}
