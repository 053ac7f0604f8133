import { type ReactNode, useState } from 'react';
import { useTranslations } from 'use-intl';
import { addPasskey } from '@/components/passkeys/ceremonies';
import { PasskeyButton } from '@/components/passkeys/passkey-button';
import { ErrorText } from '@/components/ui/error-text';
import { ActionButton, Field, Form, FormError } from '@/components/ui/form';
import { Row } from '@/components/ui/row';
import { useAction } from '@/components/ui/use-action';
import { useTimeAgo } from '@/components/ui/use-time-ago';
import { request } from '@/lib/browser/request';
import { requestOnce } from '@/lib/browser/request-once';
import type { PasskeyView } from '@/lib/shared/api-types';
import { useCredentialChange } from './use-credential-change';

export function PasskeyRow({ passkey }: { passkey: PasskeyView }): ReactNode {
  const t = useTranslations();
  const timeAgo = useTimeAgo();
  const action = useAction();
  const change = useCredentialChange();
  const [editing, setEditing] = useState(false);
  const { id, name, usable, created_seconds_ago: added, last_used_seconds_ago: used } = passkey;
  const url = `/api/passkeys/${id}`;
  const rename = (body: object): Promise<void> =>
    change(() => request('PATCH', url, { body })).then(() => setEditing(false));
  const note = usable
    ? t(used === null ? 'ways.passkeyAdded' : 'ways.passkeyUsed', { when: timeAgo(used ?? added) })
    : t('ways.passkeyStranded');
  const form = (
    <Form action={action} onSubmit={rename}>
      <Field
        action={action}
        label={t('ways.passkeyName')}
        name="name"
        defaultValue={name}
        autoComplete="off"
        required
      />
      <FormError action={action} />
      <div className="actions">
        <ActionButton action={action}>{t('account.save')}</ActionButton>
        <ActionButton action={action} className="quiet" work={() => change(() => requestOnce('DELETE', url))}>
          {t('ways.removePasskey')}
        </ActionButton>
      </div>
    </Form>
  );
  return (
    <Row icon="key" title={<bdi>{name}</bdi>} notes={[note]} below={editing && form}>
      <button
        type="button"
        className="button small"
        aria-label={t('ways.editNamed', { name })}
        aria-expanded={editing}
        onClick={() => setEditing(!editing)}
      >
        {t('ways.edit')}
      </button>
    </Row>
  );
}

export function AddPasskey({ primary }: { primary?: boolean }): ReactNode {
  const t = useTranslations('ways');
  const action = useAction();
  const change = useCredentialChange();
  return (
    <>
      <ErrorText error={action.error} />
      <PasskeyButton action={action} work={() => change(addPasskey)} primary={primary}>
        {t('addPasskey')}
      </PasskeyButton>
    </>
  );
}
