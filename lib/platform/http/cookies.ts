import { parse, serialize } from 'cookie';
import type { Visit } from './call';
import type { HeaderReader } from './incoming';

export function readCookie(headers: HeaderReader, name: string): string | undefined {
  return parse(headers.get('cookie') ?? '')[name] || undefined;
}

export function setCookie(visit: Visit, name: string, value: string, maxAgeSeconds: number, path = '/'): void {
  // A Secure cookie on plain http would be dropped, and the user would loop back to the login page.
  const secure = visit.services.settings.PUBLIC_URL.startsWith('https:');
  const options = { httpOnly: true, sameSite: 'lax', path, secure, maxAge: maxAgeSeconds } as const;
  visit.cookies.set(name, serialize(name, value, options));
}
