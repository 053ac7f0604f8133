'use client';

import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { NEW_PASSWORD_INPUT, USERNAME_INPUT } from '@/components/ui/credential-inputs';
import { ActionButton, Field, Form, FormError } from '@/components/ui/form';
import { useAction } from '@/components/ui/use-action';
import { request } from '@/lib/browser/request';
import { continueTo } from '@/lib/browser/session';
import { withReturn } from '@/lib/platform/http/page-links';

export function SignUpForm({ returnTo }: { returnTo?: string }): ReactNode {
  const t = useTranslations();
  const action = useAction();
  const signUp = async (body: object): Promise<void> => {
    await request('POST', '/api/accounts', { body });
    continueTo(returnTo ?? '/account');
  };
  return (
    <Form action={action} onSubmit={signUp}>
      <Field action={action} label={t('signIn.username')} {...USERNAME_INPUT} />
      <Field
        action={action}
        label={t('signIn.password')}
        hint={t('signUp.passwordHint')}
        name="password"
        {...NEW_PASSWORD_INPUT}
      />
      <Field action={action} label={t('signUp.nick')} name="nick" autoComplete="nickname" />
      <FormError action={action} />
      <ActionButton action={action} className="button primary">
        {t('signUp.submit')}
      </ActionButton>
      <p className="hint centered-text">
        {t('signUp.haveAccount')} <a href={withReturn('/signin', returnTo)}>{t('signIn.title')}</a>
      </p>
    </Form>
  );
}
