'use client';

import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { Card } from '@/components/ui/card';
import { ActionButton, Field, Form, FormError } from '@/components/ui/form';
import { useAction } from '@/components/ui/use-action';
import { request } from '@/lib/browser/request';

export function LinkForm(): ReactNode {
  const t = useTranslations();
  const action = useAction();
  const router = useRouter();
  const lookUp = async (body: object): Promise<void> => {
    const { key } = await request<{ key: string }>('POST', '/api/qr/lookup', { body });
    router.push(`/confirm/${key}`);
  };
  return (
    <Card title={t('link.title')} lead={t('link.lead')}>
      <Form action={action} onSubmit={lookUp}>
        <Field
          action={action}
          label={t('common.shortCode')}
          name="user_code"
          className="code-input"
          placeholder="XXXX-XXXX"
          autoCapitalize="characters"
          autoComplete="off"
          autoCorrect="off"
          spellCheck={false}
          autoFocus
          required
        />
        <FormError action={action} />
        <ActionButton action={action} className="button primary">
          {t('link.submit')}
        </ActionButton>
      </Form>
    </Card>
  );
}
