import type { ReactNode } from 'react';
import type { ProviderDetail } from '@/lib/runtime/admin-api/providers';
import { SHELL_MESSAGES } from '@/lib/shared/i18n/console/shell';
import { SIGN_IN_MESSAGES } from '@/lib/shared/i18n/console/sign-in';
import { COMMA_LIST } from '@/lib/shared/merge-drafts';
import { PROVIDER_TYPES, type ProviderType } from '@/lib/shared/provider-types';
import type { Tagged } from '../admin-request';
import { useConsole } from '../console-context';
import { EditorForm } from '../editor-form';
import { Checkbox, type Drafted, ID_INPUT, Input, SECRET_INPUT, Select, textOf, tickOf } from '../fields';
import { freeId } from '../free-id';
import { GroupsField } from '../groups-field';
import { BackButton, ConfirmButton, PageHead, Panel, Snippet, SourceNote } from '../parts';
import { Refusals } from '../refusals';
import { useEditor } from '../use-editor';
import { useConsoleMessages } from '../use-messages';
import type { Opened } from '../use-open';
import { bodyOf, draftOf, type ProviderDraft, takesServer } from './provider-draft';

function ProviderFields({
  isNew,
  takenIds,
  ...drafted
}: Drafted<ProviderDraft> & { isNew: boolean; takenIds: string[] }): ReactNode {
  const [t, shell] = [useConsoleMessages(SIGN_IN_MESSAGES), useConsoleMessages(SHELL_MESSAGES)];
  const { type, id } = drafted.draft;
  const retype = (chosen: ProviderType): void =>
    drafted.change({ type: chosen, id: id === freeId(type, takenIds) ? freeId(chosen, takenIds) : id });
  return (
    <>
      {isNew && (
        <>
          <Select
            label={t('type')}
            autoFocus
            value={type}
            onChange={({ target }) => retype(target.value as ProviderType)}
          >
            {[...PROVIDER_TYPES].reverse().map((name) => (
              <option key={name} value={name}>
                {t(name)}
              </option>
            ))}
          </Select>
          <Input label={t('id')} hint={t('idHint')} {...ID_INPUT} {...textOf(drafted, 'id')} />
        </>
      )}
      <Input label={t('name')} hint={t('nameHint')} {...textOf(drafted, 'name')} />
      {type === 'oidc' && (
        <Input
          label={t('issuer')}
          hint={t(isNew ? 'issuerHint' : 'changedIssuerHint')}
          type="url"
          required
          {...textOf(drafted, 'issuer')}
        />
      )}
      <Input label={t('client_id')} required spellCheck={false} {...textOf(drafted, 'client_id')} />
      <Input
        label={t('client_secret')}
        hint={isNew ? undefined : shell('keepsSecret')}
        required={isNew}
        {...SECRET_INPUT}
        {...textOf(drafted, 'client_secret')}
      />
      <GroupsField
        label={t('groups')}
        hint={t(type === 'oidc' ? 'groupsHint' : 'publicGroupsHint')}
        {...textOf(drafted, 'groups')}
      />
      <Select label={t('sign_up')} {...textOf(drafted, 'sign_up')}>
        <option value="">{t('asService')}</option>
        <option value="true">{t('always')}</option>
        <option value="false">{t('never')}</option>
      </Select>
      <details>
        <summary>{shell('advanced')}</summary>
        <Input
          label={t('groups_days')}
          hint={t('groupsDaysHint')}
          type="number"
          min={1}
          max={3650}
          {...textOf(drafted, 'groups_days')}
        />
        <div className="stack">
          <Checkbox label={t('email')} {...tickOf(drafted, 'email')} />
          {type === 'wechat' && <Checkbox label={t('in_app')} {...tickOf(drafted, 'in_app')} />}
          {takesServer(type) && (
            <Input label={t('server')} hint={t('serverHint')} inputMode="url" {...textOf(drafted, 'server')} />
          )}
        </div>
      </details>
    </>
  );
}

interface ProviderEditorProps {
  loaded: Tagged<ProviderDetail>;
  opened: Opened;
  takenIds: string[];
}

export function ProviderEditor({ loaded, opened, takenIds }: ProviderEditorProps): ReactNode {
  const [t, shell] = [useConsoleMessages(SIGN_IN_MESSAGES), useConsoleMessages(SHELL_MESSAGES)];
  const { publicUrl } = useConsole();
  const editor = useEditor<ProviderDetail, ProviderDraft>({
    key: `providers/${opened.id ?? ''}`,
    loaded,
    draftOf: (provider) => ({ ...draftOf(provider), id: provider?.id ?? freeId(draftOf().type, takenIds) }),
    lists: { groups: COMMA_LIST },
    secrets: ['client_secret'],
    idField: 'id',
  });
  const { entry, draft, change, action } = editor;
  const path = `providers/${draft.id}`;
  const readOnly = entry?.source === 'file';
  const count = entry?.dependent_accounts ?? 0;
  return (
    <>
      <PageHead title={entry ? (entry.name ?? t(entry.type)) : t('add')} lead={entry?.id}>
        <BackButton onClick={opened.close} autoFocus={entry !== undefined}>
          {t('back')}
        </BackButton>
      </PageHead>
      {entry && <SourceNote {...entry} />}
      <div className="console-split">
        {draft.type !== 'wechat-mini' && (
          <div className="console-column">
            <Panel title={t('register')} lead={t('registerLead')}>
              <Snippet label={t('callback')}>{`${publicUrl}/api/auth/callback/${draft.id}`}</Snippet>
            </Panel>
            {entry && entry.refusals.length > 0 && (
              <Panel title={t('refusals')}>
                <Refusals entries={entry.refusals} />
              </Panel>
            )}
          </div>
        )}
        <Panel title={t('settings')}>
          <EditorForm
            {...{ editor, readOnly }}
            labels={Object.fromEntries((Object.keys(draft) as (keyof ProviderDraft)[]).map((name) => [name, t(name)]))}
            onSave={() => editor.write('PUT', path, bodyOf(draft)).then(() => opened.saved(draft.id))}
            justSaved={opened.justSaved}
            buttons={
              entry && (
                <ConfirmButton
                  action={action}
                  warning={t(count > 0 ? 'stranded' : 'noneStranded', { count })}
                  work={() => editor.write('DELETE', path).then(opened.deleted)}
                >
                  {shell('delete')}
                </ConfirmButton>
              )
            }
          >
            <fieldset className="stack" disabled={readOnly}>
              <ProviderFields isNew={!loaded.entry} {...{ draft, change, takenIds }} />
            </fieldset>
          </EditorForm>
        </Panel>
      </div>
    </>
  );
}
