import { type ReactNode, useState } from 'react';
import { AdminError, type Tagged } from '@/components/console/admin-request';
import { EditorForm } from '@/components/console/editor-form';
import { Checkbox, ID_INPUT, Input, textOf, tickOf } from '@/components/console/fields';
import {
  BackButton,
  ConfirmButton,
  ErrorAlert,
  NewSecret,
  PageHead,
  Panel,
  SourceNote,
} from '@/components/console/parts';
import { TestOutcome } from '@/components/console/test-outcome';
import { useAdminCall } from '@/components/console/use-admin';
import { useEditor } from '@/components/console/use-editor';
import { useConsoleMessages } from '@/components/console/use-messages';
import type { Opened } from '@/components/console/use-open';
import { ActionButton } from '@/components/ui/form';
import { useAction } from '@/components/ui/use-action';
import type { TestResult } from '@/lib/shared/admin-api-types';
import type { WebhookView } from '@/lib/shared/delivery-api-types';
import { EVENT_TYPES } from '@/lib/shared/events';
import { fieldError } from '@/lib/shared/faults';
import { SHELL_MESSAGES } from '@/lib/shared/i18n/console/shell';
import { WEBHOOKS_AND_KEYS_MESSAGES } from '@/lib/shared/i18n/console/webhooks-and-keys';

interface WebhookDraft {
  id: string;
  /** A new one. The saved one is known only by its host. */
  url: string;
  saved_url: string;
  events: string[];
  new_secret: boolean;
}

function draftOf(webhook?: WebhookView): WebhookDraft {
  return {
    id: webhook?.id ?? '',
    url: '',
    saved_url: webhook?.url ?? '',
    events: webhook?.events ?? [...EVENT_TYPES],
    new_secret: false,
  };
}

function WebhookTest({ id }: { id: string }): ReactNode {
  const [t, shell] = [useConsoleMessages(WEBHOOKS_AND_KEYS_MESSAGES), useConsoleMessages(SHELL_MESSAGES)];
  const [action, call] = [useAction(), useAdminCall()];
  const [result, setResult] = useState<TestResult>();
  const send = async (): Promise<void> => {
    setResult(undefined);
    setResult(await call<TestResult>('POST', `webhooks/${encodeURIComponent(id)}/test`));
  };
  return (
    <Panel title={t('test')} lead={`${t('testLead')} ${shell('saveFirst')}`}>
      <div className="actions">
        <ActionButton action={action} work={send}>
          {shell('sendTest')}
        </ActionButton>
      </div>
      <ErrorAlert error={action.error} />
      <TestOutcome result={result} />
    </Panel>
  );
}

interface WebhookEditorProps {
  loaded: Tagged<WebhookView>;
  opened: Opened;
  /** One that was made on this visit. */
  secret?: string;
  onSaved: (webhook: WebhookView) => void;
}

export function WebhookEditor({ loaded, opened, secret, onSaved }: WebhookEditorProps): ReactNode {
  const [t, shell] = [useConsoleMessages(WEBHOOKS_AND_KEYS_MESSAGES), useConsoleMessages(SHELL_MESSAGES)];
  const editor = useEditor({ key: `webhooks/${opened.id ?? ''}`, loaded, draftOf, secrets: ['url'], idField: 'id' });
  const { entry, draft, change, action } = editor;
  const { id, url, events, new_secret } = draft;
  const path = `webhooks/${id}`;
  const readOnly = entry?.source === 'file';
  const save = async (): Promise<void> => {
    if (events.length === 0) throw new AdminError({ errors: [fieldError(t('events'), 'no_events')] });
    // All of them also means those of later releases.
    const saved = await editor.write('PUT', path, {
      url: url.trim() || undefined,
      events: events.length < EVENT_TYPES.length ? events : undefined,
      new_secret,
    });
    if (saved) onSaved(saved);
  };
  const toggle = (type: string): void =>
    change({ events: EVENT_TYPES.filter((one) => events.includes(one) !== (one === type)) });
  return (
    <>
      <PageHead title={entry && !readOnly ? entry.id : t(entry ? 'aWebhook' : 'add')} lead={entry?.url}>
        <BackButton onClick={opened.close} autoFocus={entry !== undefined}>
          {t('back')}
        </BackButton>
      </PageHead>
      {entry && <SourceNote {...entry} />}
      <div className="console-split">
        <Panel title={t('settings')}>
          <EditorForm
            {...{ editor, readOnly }}
            labels={{ saved_url: t('url'), events: t('events') }}
            onSave={save}
            justSaved={opened.justSaved}
            buttons={
              entry && (
                <ConfirmButton
                  action={action}
                  warning={t('deleteWarning')}
                  work={() => editor.write('DELETE', path).then(opened.deleted)}
                >
                  {shell('delete')}
                </ConfirmButton>
              )
            }
          >
            <fieldset className="stack" disabled={readOnly}>
              {!loaded.entry && (
                <Input label={t('id')} hint={t('idHint')} autoFocus {...ID_INPUT} {...textOf(editor, 'id')} />
              )}
              {!readOnly && (
                <Input
                  label={t(entry ? 'newUrl' : 'url')}
                  hint={t(entry ? 'newUrlHint' : 'urlHint')}
                  type="url"
                  required={!entry}
                  {...textOf(editor, 'url')}
                />
              )}
              <fieldset>
                <legend className="row-title">{t('events')}</legend>
                {EVENT_TYPES.map((type) => (
                  <Checkbox key={type} label={type} checked={events.includes(type)} onChange={() => toggle(type)} />
                ))}
              </fieldset>
              {entry && !readOnly && <Checkbox label={t('newSecret')} {...tickOf(editor, 'new_secret')} />}
            </fieldset>
          </EditorForm>
        </Panel>
        <div className="console-column">
          {secret && <NewSecret key={secret} label={t('secret')} hint={t('secretHint')} secret={secret} />}
          {entry && <WebhookTest key={loaded.etag} id={entry.id} />}
        </div>
      </div>
    </>
  );
}
