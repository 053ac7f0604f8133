// How a phone's browser gets on to the operator's own app.

import { isWeChat } from '@/lib/platform/http/device';
import type { ScannerApp } from '@/lib/platform/settings/scanner-app-schema';

export interface WayToApp {
  /** Absent where there is none, and in WeChat's browser, which opens no other app. */
  openUrl?: string;
  /** What to say to a phone that has no `openUrl`. */
  otherwise: 'wechatText' | 'typeText';
  stores: { name: 'ios' | 'android'; url: string }[];
}

export function wayToApp({ open_url, ios, android }: ScannerApp, userAgent: string): WayToApp {
  const stores = [
    { name: 'ios' as const, url: /Android/.test(userAgent) ? '' : (ios?.store_url ?? '') },
    { name: 'android' as const, url: /iPhone|iPad/.test(userAgent) ? '' : (android?.store_url ?? '') },
  ].filter(({ url }) => url !== '');
  return isWeChat(userAgent) && open_url
    ? { otherwise: 'wechatText', stores }
    : { openUrl: open_url, otherwise: 'typeText', stores };
}
