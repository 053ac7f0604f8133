// Every built-in language at once, so nothing that a browser loads may import this.

import { en } from './en';
import { de } from './translated/de';
import { es } from './translated/es';
import { fr } from './translated/fr';
import { ja } from './translated/ja';
import { ko } from './translated/ko';
import { zhTw } from './translated/zh-tw';
import { zh } from './zh';

export const MESSAGES = { en, 'zh-CN': zh, 'zh-TW': zhTw, ja, ko, es, fr, de };

export const LANGUAGE_NAMES: Record<keyof typeof MESSAGES, string> = {
  en: 'English',
  'zh-CN': '简体中文',
  'zh-TW': '繁體中文',
  ja: '日本語',
  ko: '한국어',
  es: 'Español',
  fr: 'Français',
  de: 'Deutsch',
};
