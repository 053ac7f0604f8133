import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import type { ApiError } from '@/lib/browser/request';
import type { Messages } from '@/lib/shared/i18n/en';

const FIELD_MESSAGES: Partial<Record<string, keyof Messages['errors']>> = {
  username: 'username',
  password: 'password',
  new_password: 'password',
  nick: 'nick',
  name: 'nick',
  avatar: 'avatar',
  user_code: 'user_code',
  number: 'number',
  email: 'email',
};

const PASSKEY_MESSAGES: Partial<Record<string, keyof Messages['errors']>> = {
  not_found: 'passkey_unused',
  wrong_state: 'passkey_exists',
};

export function useErrorText(): (error: ApiError) => string {
  const t = useTranslations('errors');
  return ({ code, field, message, retryAfterSeconds }) => {
    if (field === 'passkey') return t(PASSKEY_MESSAGES[code] ?? 'passkey_refused');
    switch (code) {
      case 'network':
      case 'unavailable':
      case 'username_taken':
      case 'email_taken':
      case 'last_way_in':
      case 'last_admin':
      case 'account_disabled':
      case 'too_far':
      case 'same_password':
      case 'expired':
        return t(code);
      case 'recently_paired':
      case 'rate_limited':
        return t(code, { minutes: String(Math.max(1, Math.ceil(retryAfterSeconds / 60))) });
      case 'wrong_credentials':
        return t(field ? 'wrong_password' : code);
      default: {
        const fieldMessage = FIELD_MESSAGES[field ?? ''];
        return fieldMessage ? t(fieldMessage) : t('other', { detail: message });
      }
    }
  };
}

export function ErrorText({ error, id }: { error: ApiError | undefined; id?: string }): ReactNode {
  const textOf = useErrorText();
  return (
    error && (
      <p className="error" role="alert" id={id}>
        {textOf(error)}
      </p>
    )
  );
}
