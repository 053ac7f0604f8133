import { type ReactNode, useState } from 'react';
import { ActionButton } from '@/components/ui/form';
import { Row } from '@/components/ui/row';
import { useAction } from '@/components/ui/use-action';
import type { InvitationView } from '@/lib/shared/admin-api-types';
import { SHELL_MESSAGES } from '@/lib/shared/i18n/console/shell';
import { USERS_MESSAGES } from '@/lib/shared/i18n/console/users';
import { splitList } from '@/lib/shared/lists';
import { CheckedForm } from '../editor-form';
import { Input } from '../fields';
import { GroupsField } from '../groups-field';
import { BackButton, ErrorAlert, Loading, PageHead, Panel } from '../parts';
import { useAdminCall, useAdminPages } from '../use-admin';
import { useConsoleMessages } from '../use-messages';
import { ShownLink } from './shown-link';

const DAY_SECONDS = 86_400;

export function Invitations({ onBack }: { onBack: () => void }): ReactNode {
  const [t, shell] = [useConsoleMessages(USERS_MESSAGES), useConsoleMessages(SHELL_MESSAGES)];
  const [making, withdrawing] = [useAction(), useAction()];
  const call = useAdminCall();
  const { pages, error, more, reload } = useAdminPages<{ invitations: InvitationView[]; next_cursor?: string }>(
    'invitations',
  );
  const [url, setUrl] = useState<string>();
  const [groups, setGroups] = useState('');
  const make = async ({ uses, days }: Record<string, string>): Promise<void> => {
    const terms = { groups: splitList(groups), uses: Number(uses), days: Number(days) };
    setUrl((await call<{ url: string }>('POST', 'invitations', terms)).url);
    await reload();
  };
  const invitations = pages?.flatMap((page) => page.invitations);
  return (
    <>
      <PageHead title={t('invitations')} lead={t('invitationsLead')}>
        <BackButton onClick={onBack}>{t('back')}</BackButton>
      </PageHead>
      <div className="console-split">
        <Panel title={t('invite')}>
          <CheckedForm
            action={making}
            onSubmit={make}
            foot={
              <ActionButton action={making} className="button primary">
                {t('create')}
              </ActionButton>
            }
          >
            <GroupsField
              name="groups"
              label={t('groups')}
              hint={t('groupsHint')}
              value={groups}
              onChange={({ target }) => setGroups(target.value)}
            />
            <Input name="uses" label={t('uses')} type="number" min={1} defaultValue={1} required />
            <Input name="days" label={t('days')} type="number" min={1} defaultValue={7} required />
          </CheckedForm>
          {url && <ShownLink url={url} label={t('invitationLink')} hint={t('invitationHint')} />}
        </Panel>
        <Panel title={t('open')}>
          {!invitations && <Loading error={error} retry={reload} />}
          {invitations?.length === 0 && <p className="muted">{t('none')}</p>}
          <ul className="rows">
            {invitations?.map(({ id, groups: given, uses_left: uses, expires_in }) => (
              <Row
                key={id}
                icon="mail"
                title={given.join(', ') || t('noGroups')}
                notes={[t('left', { uses, days: Math.ceil(expires_in / DAY_SECONDS) })]}
              >
                <ActionButton
                  action={withdrawing}
                  className="button small"
                  work={() => call('DELETE', `invitations/${id}`).then(reload)}
                >
                  {t('withdraw')}
                </ActionButton>
              </Row>
            ))}
          </ul>
          <ErrorAlert error={withdrawing.error} />
          {more && (
            <button type="button" className="button" onClick={more}>
              {shell('more')}
            </button>
          )}
        </Panel>
      </div>
    </>
  );
}
