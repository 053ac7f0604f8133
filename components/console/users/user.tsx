import { type ReactNode, useState } from 'react';
import { DeviceRow } from '@/components/account/device-row';
import { ActionButton } from '@/components/ui/form';
import { PlaceCredits } from '@/components/ui/place-credits';
import { ABANDONED, useAction } from '@/components/ui/use-action';
import type { UserDetail } from '@/lib/shared/admin-api-types';
import { SHELL_MESSAGES } from '@/lib/shared/i18n/console/shell';
import { USERS_MESSAGES } from '@/lib/shared/i18n/console/users';
import { splitList } from '@/lib/shared/lists';
import { COMMA_LIST } from '@/lib/shared/merge-drafts';
import { ADMIN_GROUP } from '@/lib/shared/roles';
import { useConsole } from '../console-context';
import { EditorForm } from '../editor-form';
import { Input, textOf } from '../fields';
import { GroupsField } from '../groups-field';
import { BackButton, ConfirmButton, ErrorAlert, Loading, PageHead, Panel } from '../parts';
import { reloadAdmin, useAdminCall, useEntry } from '../use-admin';
import { useEditor } from '../use-editor';
import { useConsoleMessages } from '../use-messages';
import type { Opened } from '../use-open';
import { SecureUser } from './secure-user';
import { ShownLink } from './shown-link';
import { UserApps } from './user-apps';

interface Part {
  person: UserDetail;
}

/** Calls below the person's own path, and then shows them anew. */
function useUserChange({ id }: UserDetail): (method: string, below: string, body?: object) => Promise<void> {
  const call = useAdminCall();
  return (method, below, body) => call(method, `users/${id}${below}`, body).then(() => reloadAdmin(`users/${id}`));
}

const draftOf = (person?: UserDetail): { email: string; groups: string; disabled: boolean } => ({
  email: person?.email ?? '',
  groups: person?.own_groups.join(', ') ?? '',
  disabled: person?.disabled ?? false,
});

function Access({ person, etag }: Part & { etag?: string }): ReactNode {
  const t = useConsoleMessages(USERS_MESSAGES);
  const path = `users/${person.id}`;
  const editor = useEditor({ key: path, loaded: { entry: person, etag }, draftOf, lists: { groups: COMMA_LIST } });
  const given = person.groups.filter((group) => !person.own_groups.includes(group));
  const isSelf = useConsole().userId === person.id;
  const save = async (): Promise<void> => {
    const { email, groups } = editor.changes;
    const staysAdmin = [...given, ...splitList(editor.draft.groups)].includes(ADMIN_GROUP);
    if (isSelf && !staysAdmin && !confirm(t('giveUpAdmin'))) throw ABANDONED;
    await editor.write('PATCH', path, {
      groups: groups === undefined ? undefined : splitList(groups),
      email: email === '' ? null : email,
    });
    await reloadAdmin('groups');
  };
  return (
    <Panel title={t('access')}>
      <EditorForm
        editor={editor}
        labels={{ email: t('email'), groups: t('groups'), disabled: t('disabled') }}
        onSave={save}
      >
        <Input type="email" label={t('email')} hint={t('emailHint')} {...textOf(editor, 'email')} />
        <GroupsField
          label={t('groups')}
          hint={given.length > 0 ? t('providerGroups', { groups: given.join(', ') }) : t('groupsHint')}
          {...textOf(editor, 'groups')}
        />
      </EditorForm>
    </Panel>
  );
}

function SignInMethods({ person: { id, has_password, passkeys, identities } }: Part): ReactNode {
  const t = useConsoleMessages(USERS_MESSAGES);
  const action = useAction();
  const call = useAdminCall();
  const [url, setUrl] = useState<string>();
  const methods = [
    has_password && t('password'),
    passkeys > 0 && t('passkeys', { count: passkeys }),
    ...new Set(identities.map(({ issuer, provider }) => provider ?? issuer)),
  ];
  return (
    <Panel title={t('ways')} lead={methods.filter(Boolean).join(' · ') || t('none')}>
      <ErrorAlert error={action.error} />
      <div className="actions">
        <ActionButton
          action={action}
          work={async () => setUrl((await call<{ url: string }>('POST', `users/${id}/recovery`)).url)}
        >
          {t('recover')}
        </ActionButton>
      </div>
      {url && <ShownLink url={url} label={t('recoveryLink')} hint={t('recoveryHint')} />}
    </Panel>
  );
}

function Devices({ person }: Part): ReactNode {
  const t = useConsoleMessages(USERS_MESSAGES);
  const action = useAction();
  const change = useUserChange(person);
  const { sessions, place_credits } = person;
  return (
    <Panel title={t('devices')} lead={sessions.length === 0 ? t('none') : undefined}>
      <ul className="rows">
        {sessions.map((session) => (
          <DeviceRow key={session.id} session={session}>
            <ActionButton
              action={action}
              className="button small"
              aria-label={t('signOutNamed', { device: session.name ?? session.device })}
              work={() => change('DELETE', `/sessions/${session.id}`)}
            >
              {t('signOut')}
            </ActionButton>
          </DeviceRow>
        ))}
      </ul>
      <ErrorAlert error={action.error} />
      {sessions.length > 1 && (
        <div className="actions">
          <ConfirmButton action={action} work={() => change('DELETE', '/sessions')}>
            {t('signOutAll')}
          </ConfirmButton>
        </div>
      )}
      {sessions.some(({ place }) => place) && <PlaceCredits credits={place_credits} />}
    </Panel>
  );
}

function Standing({ person, onDeleted }: Part & { onDeleted: () => void }): ReactNode {
  const [t, shell] = [useConsoleMessages(USERS_MESSAGES), useConsoleMessages(SHELL_MESSAGES)];
  const action = useAction();
  const [call, change] = [useAdminCall(), useUserChange(person)];
  const warning = useConsole().userId === person.id ? t('ownAccount') : undefined;
  const toggle = (): Promise<void> => change('PATCH', '', { disabled: !person.disabled });
  return (
    <Panel title={t('account')} lead={t('accountHint')}>
      <ErrorAlert error={action.error} />
      <div className="actions">
        {warning ? (
          <ConfirmButton action={action} warning={warning} work={toggle}>
            {t('disable')}
          </ConfirmButton>
        ) : (
          <ActionButton action={action} work={toggle}>
            {t(person.disabled ? 'enable' : 'disable')}
          </ActionButton>
        )}
        <ConfirmButton
          action={action}
          warning={warning}
          work={() => call('DELETE', `users/${person.id}`).then(onDeleted)}
        >
          {shell('delete')}
        </ConfirmButton>
      </div>
    </Panel>
  );
}

export function UserDetails({ id, opened }: { id: string; opened: Opened }): ReactNode {
  const t = useConsoleMessages(USERS_MESSAGES);
  const { data, error, mutate } = useEntry<UserDetail>(opened.pathIn('users'));
  const person = data?.entry;
  return (
    <>
      <PageHead
        title={person?.nick ?? t('title')}
        lead={[person?.username, id, person?.disabled && t('disabled')].filter(Boolean).join(' · ')}
      >
        <BackButton onClick={opened.close}>{t('back')}</BackButton>
      </PageHead>
      {person ? (
        <div className="console-split">
          <div className="console-column">
            <Access person={person} etag={data?.etag} />
            <SignInMethods person={person} />
            <SecureUser id={id} />
          </div>
          <div className="console-column">
            <UserApps person={person} />
            <Devices person={person} />
            <Standing person={person} onDeleted={opened.deleted} />
          </div>
        </div>
      ) : (
        <Loading error={error} retry={mutate} />
      )}
    </>
  );
}
