import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { CURRENT_PASSWORD_INPUT } from '@/components/ui/credential-inputs';
import { ActionButton, Field, Form, FormError } from '@/components/ui/form';
import { Notice } from '@/components/ui/notice';
import { useAction } from '@/components/ui/use-action';
import { request } from '@/lib/browser/request';
import type { ProviderChoice } from '@/lib/connect/providers/choices';
import { withQuery } from '@/lib/platform/http/page-links';

/** What this account can prove itself with. */
export interface CheckWays {
  /** Present when it has a password. */
  username?: string;
  providers: ProviderChoice[];
}

export function CheckCard({ ways, onAnswer }: { ways: CheckWays; onAnswer: (passed: boolean) => void }): ReactNode {
  const t = useTranslations();
  const action = useAction();
  const check = async (body: object): Promise<void> => {
    await request('POST', '/api/session/check', { body });
    onAnswer(true);
  };
  const here = location.pathname + location.search.replace(/[?&]check=failed$/, '');
  return (
    <Notice picture="lock" title={t('check.title')} text={t('check.lead')}>
      {ways.username !== undefined && (
        <Form action={action} onSubmit={check}>
          <input autoComplete="username" value={ways.username} readOnly hidden />
          <Field action={action} label={t('signIn.password')} name="password" {...CURRENT_PASSWORD_INPUT} />
          <FormError action={action} />
          <ActionButton action={action} className="button primary">
            {t('check.submit')}
          </ActionButton>
        </Form>
      )}
      {ways.providers.map(({ id, name }) => (
        <a key={id} className="button" href={withQuery(`/api/auth/signin/${id}`, { return_to: here, check: '1' })}>
          {t('signIn.withProvider', { name })}
        </a>
      ))}
      <button type="button" className="quiet" onClick={() => onAnswer(false)}>
        {t('common.cancel')}
      </button>
    </Notice>
  );
}
