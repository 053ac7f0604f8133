import Bowser from 'bowser';
import { LRUCache } from 'lru-cache';
import { UNKNOWN_DEVICE } from '@/lib/shared/device-name';
import { televisionName } from '@/lib/shared/television';
import type { HeaderReader } from './incoming';

const MAX_USER_AGENT_LENGTH = 256;
const KNOWN_BROWSERS = new Set(Object.values(Bowser.BROWSER_MAP));

export function userAgentOf(headers: HeaderReader): string {
  return (headers.get('user-agent') ?? '').slice(0, MAX_USER_AGENT_LENGTH);
}

function parseDevice(userAgent: string): string {
  if (userAgent === '') return UNKNOWN_DEVICE;
  const television = televisionName(userAgent);
  if (television) return television;
  const parser = Bowser.getParser(userAgent, true);
  const browser = parser.getBrowserName();
  const system = /iPhone|iPad/.exec(userAgent)?.[0] ?? parser.getOSName();
  return [KNOWN_BROWSERS.has(browser) && browser, system].filter(Boolean).join(' · ') || UNKNOWN_DEVICE;
}

// Parsing is slow, and few user agents make up most requests.
const descriptions = new LRUCache<string, string>({ max: 1000, memoMethod: parseDevice });

/** Such as "Chrome · Windows". Built from known names only, so a requester cannot write on the approval page. */
export function describeDevice(userAgent: string): string {
  return descriptions.memo(userAgent);
}

export function deviceOf(headers: HeaderReader): string {
  return describeDevice(userAgentOf(headers));
}

/** An app's own HTTP client seldom says what it runs on. */
export function deviceOrApp(device: string, appName = UNKNOWN_DEVICE): string {
  return device === UNKNOWN_DEVICE ? appName : device;
}

export function isPhone(userAgent: string): boolean {
  return /Mobi|iPhone/.test(userAgent) && !/iPad/.test(userAgent);
}

export function isTelevision(userAgent: string): boolean {
  return televisionName(userAgent.slice(0, MAX_USER_AGENT_LENGTH)) !== undefined;
}

export const isWeChat = (userAgent: string): boolean => userAgent.includes('MicroMessenger');

/** An app's own browser. Some have WebAuthn, but it works there only for that app's own domains. */
export function isWebView(userAgent: string): boolean {
  // On Apple's systems every browser names Safari, and a bare WKWebView does not.
  if (/iPhone|iPad|Macintosh/.test(userAgent) && /AppleWebKit/.test(userAgent) && !/Safari/.test(userAgent)) {
    return true;
  }
  return /; wv\)|MicroMessenger|\bQQ\/|Weibo|AlipayClient|DingTalk|Lark\/|FBA[NV]|Instagram|\bLine\//.test(userAgent);
}
