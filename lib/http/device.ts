import Bowser from 'bowser';
import { UNKNOWN_DEVICE } from '@/lib/base/device-name';
import type { HeaderReader } from './incoming';
const MAX_USER_AGENT_LENGTH = 256;
const KNOWN_BROWSERS = new Set(Object.values(Bowser.BROWSER_MAP));
const TELEVISIONS: [RegExp, string][] = [
  [/Tizen.*TV|TV.*Tizen/i, 'Samsung TV'],
  [/Web0S|webOS.*TV|NetCast/i, 'LG TV'],
  [/\bAFT[A-Z]/, 'Fire TV'],
  [/Apple ?TV|tvOS/i, 'Apple TV'],
  [/Android ?TV|Google ?TV|BRAVIA|MiTV/i, 'Android TV'],
  [/Smart-?TV|HbbTV|Roku/i, 'Smart TV'],
];

export function userAgentOf(headers: HeaderReader): string {
  return (headers.get('user-agent') ?? '').slice(0, MAX_USER_AGENT_LENGTH);
}

/** Such as "Chrome · Windows". Built from known names only, so a requester cannot write on the approval page. */
export function describeDevice(userAgent: string): string {
  if (userAgent === '') return UNKNOWN_DEVICE;
  const television = TELEVISIONS.find(([pattern]) => pattern.test(userAgent));
  if (television) return television[1];
  const parser = Bowser.getParser(userAgent, true);
  const browser = parser.getBrowserName();
  const system = /iPhone|iPad/.exec(userAgent)?.[0] ?? parser.getOSName();
  return [KNOWN_BROWSERS.has(browser) && browser, system].filter(Boolean).join(' · ') || UNKNOWN_DEVICE;
}

export function isPhone(userAgent: string): boolean {
  return /Mobi|iPhone/.test(userAgent) && !/iPad/.test(userAgent);
}

export function isTelevision(userAgent: string): boolean {
  return TELEVISIONS.some(([pattern]) => pattern.test(userAgent.slice(0, MAX_USER_AGENT_LENGTH)));
}
