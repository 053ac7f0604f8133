import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import type { ProviderChoice } from '@/lib/connect/providers/choices';
import { withReturn } from '@/lib/platform/http/page-links';

export function ProviderButtons({
  providers,
  returnTo,
}: {
  providers: ProviderChoice[];
  returnTo?: string;
}): ReactNode {
  const t = useTranslations('signIn');
  if (providers.length === 0) return null;
  return (
    <div className="providers">
      {providers.map(({ id, name }) => (
        <a key={id} className="button" href={withReturn(`/api/auth/signin/${id}`, returnTo)}>
          {t('withProvider', { name })}
        </a>
      ))}
      <p className="divider">{t('or')}</p>
    </div>
  );
}
