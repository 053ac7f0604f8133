import { en, type Messages } from './en';
import type { Locale } from './languages';
import { zh } from './zh';

export const MESSAGES: Record<Locale, Messages> = { en, 'zh-CN': zh };
