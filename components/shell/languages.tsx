import type { ReactNode } from 'react';
import { LanguageSwitch } from './language-switch';

export function Languages(): ReactNode {
  return <LanguageSwitch />;
}
