'use client';

import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { useReauthentication } from '@/components/reauthentication/reauthentication';
import { NewPasswordField, UsernameField } from '@/components/sign-in/credential-fields';
import { Card } from '@/components/ui/card';
import { ActionButton, Form, FormError } from '@/components/ui/form';
import { Notice } from '@/components/ui/notice';
import { type Credits, PlaceCredits } from '@/components/ui/place-credits';
import { useAction } from '@/components/ui/use-action';
import { asApiError } from '@/lib/browser/request';
import { requestOnce } from '@/lib/browser/request-once';
import { withReturn } from '@/lib/platform/http/page-links';
import { leavesWayIn } from '@/lib/shared/access-items';
import type { AccessItem } from '@/lib/shared/api-types';
import { AccessList, useSelection } from './access-list';

interface SecureFormProps {
  items: AccessItem[];
  username: string | null;
  /** The user has just chosen what to keep, in a recovery. */
  recovered: boolean;
  sendsMail: boolean;
  credits: Credits;
}

export function SecureForm({ items, username, recovered, sendsMail, credits }: SecureFormProps): ReactNode {
  const t = useTranslations();
  const action = useAction();
  const checked = useReauthentication();
  const selection = useSelection(recovered ? items.map((item) => ({ ...item, suggested: true })) : items);
  const toAccount = (className: string): ReactNode => (
    <a className={className} href="/account">
      {t('common.toAccount')}
    </a>
  );
  const emailOffer = sendsMail && !(action.succeeded ? selection.kept : items).some(({ kind }) => kind === 'email') && (
    <p className="centered-text">
      {t('secure.noEmail')} <a href={withReturn('/email', '/account')}>{t('email.addTitle')}</a>
    </p>
  );
  if (action.succeeded) {
    return (
      <Notice icon="check" tone="good" title={t('secure.doneTitle')} text={t('secure.doneText')}>
        {emailOffer}
        {toAccount('button primary')}
      </Notice>
    );
  }

  const isPassword = ({ kind }: AccessItem): boolean => kind === 'password';
  const keepsCredential = leavesWayIn(selection.kept);
  const dropsPassword = items.some(isPassword) && !selection.kept.some(isPassword);
  const secure = async ({ new_password, ...values }: Record<string, string>): Promise<void> => {
    const body = { ...values, new_password: new_password || undefined, keep: selection.kept.map(({ id }) => id) };
    await checked(() => requestOnce('POST', '/api/account/secure', body)).catch((error: unknown) => {
      if (asApiError(error).code === 'unauthenticated') location.reload();
      throw error;
    });
  };
  return (
    <Card title={t('secure.title')} lead={t('secure.lead')}>
      {recovered && (
        <p className="success centered-text" role="status">
          {t('secure.recovered')}
        </p>
      )}
      {recovered && emailOffer}
      <Form action={action} onSubmit={secure}>
        <AccessList selection={selection} />
        {(dropsPassword || !keepsCredential) && (
          <>
            <UsernameField action={action} known={username} />
            <NewPasswordField
              action={action}
              label={t(keepsCredential ? 'secure.optionalPassword' : 'account.newPassword')}
              name="new_password"
              required={!keepsCredential}
            />
          </>
        )}
        <FormError action={action} />
        <ActionButton action={action} className={recovered ? 'button' : 'button primary'}>
          {t('secure.submit')}
        </ActionButton>
        {toAccount(recovered ? 'button primary' : 'quiet')}
      </Form>
      {items.some(({ place }) => place) && <PlaceCredits credits={credits} />}
    </Card>
  );
}
