'use client';

import { type ReactNode, useRef } from 'react';
import { useTranslations } from 'use-intl';
import { ScanButton } from '@/components/scanner/scan-button';
import { useCanScan } from '@/components/scanner/use-can-scan';
import { ActionButton, Field, Form, FormError } from '@/components/ui/form';
import { useAction } from '@/components/ui/use-action';
import { request } from '@/lib/browser/request';

export function LinkForm({ publicUrl, onPhone }: { publicUrl: string; onPhone: boolean }): ReactNode {
  const t = useTranslations();
  const action = useAction();
  const lookUp = async (body: object): Promise<void> => {
    const { key } = await request<{ key: string }>('POST', '/api/qr/lookup', { body });
    location.assign(`/confirm/${key}`);
  };
  const card = useRef<HTMLElement>(null);
  const scanning = { publicUrl, onType: () => card.current?.querySelector('input')?.focus() };
  const scanFirst = useCanScan(publicUrl) && onPhone;
  return (
    <section ref={card} className={scanFirst ? 'card scan-first' : 'card'}>
      {scanFirst && (
        <>
          <ScanButton className="button primary" {...scanning} />
          <p className="divider">{t('scanner.or')}</p>
        </>
      )}
      <div className="heading centered-text">
        <h1>{t('link.title')}</h1>
        <p className="muted">{t('link.lead')}</p>
      </div>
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
          autoFocus={!onPhone}
          required
        />
        <FormError action={action} />
        <ActionButton action={action} className={scanFirst ? 'button' : 'button primary'}>
          {t('link.submit')}
        </ActionButton>
      </Form>
      {!onPhone && <ScanButton className="quiet" {...scanning} />}
    </section>
  );
}
