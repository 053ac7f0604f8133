import type { Messages as ScanpassMessages } from './en';
import type { Locale as ScanpassLocale } from './languages';

declare module 'use-intl' {
  interface AppConfig {
    Locale: ScanpassLocale;
    Messages: ScanpassMessages;
  }
}
