import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';

export type Credits = readonly { name: string; url: string }[];

/** The licence of the data asks for this link on every page that shows a place. */
export function PlaceCredits({ credits }: { credits: Credits }): ReactNode {
  const t = useTranslations('common');
  return credits.map(({ name, url }) => (
    <p key={url} className="credit">
      <a href={url} target="_blank" rel="noreferrer">
        {t('placesBy')} {name}
      </a>
    </p>
  ));
}
