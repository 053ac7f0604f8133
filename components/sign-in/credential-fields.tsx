import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { NEW_PASSWORD_INPUT, USERNAME_INPUT } from '@/components/ui/credential-inputs';
import { Field } from '@/components/ui/form';
import type { Action } from '@/components/ui/use-action';

/** A name that is `known` is not asked for. It only tells a password manager which entry to update. */
export function UsernameField({ action, known }: { action: Action; known?: string | null }): ReactNode {
  const t = useTranslations('signIn');
  if (known) return <input autoComplete="username" value={known} readOnly hidden />;
  return <Field action={action} label={t('username')} {...USERNAME_INPUT} />;
}

export function NewPasswordField(props: { action: Action; label: string; name: string }): ReactNode {
  const t = useTranslations('signUp');
  return <Field hint={t('passwordHint')} {...NEW_PASSWORD_INPUT} {...props} />;
}
