'use client';

import type { ReactNode } from 'react';
import { IntlProvider } from 'use-intl';
import type { Messages } from '@/lib/shared/i18n/en';
import type { Locale } from '@/lib/shared/i18n/languages';

export function Translations(props: { locale: Locale; messages: Partial<Messages>; children: ReactNode }): ReactNode {
  // No page shows a clock time, so the zone only has to be the same on both sides.
  return <IntlProvider timeZone="UTC" {...props} />;
}
