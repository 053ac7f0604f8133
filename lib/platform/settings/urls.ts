import ipaddr from 'ipaddr.js';
import { z } from 'zod';
import { fault } from '@/lib/platform/base/schema-faults';

const WILDCARD_HOSTS = new Set(['0.0.0.0', '[::]']);
const SCRIPT_OR_LOCAL_SCHEMES = new Set(['javascript:', 'data:', 'vbscript:', 'blob:', 'file:', 'about:']);

function isOrigin(text: string): boolean {
  const url = URL.parse(text);
  return (
    url !== null &&
    /^https?:\/\/[^*;,'\s]+$/.test(url.origin) &&
    !WILDCARD_HOSTS.has(url.hostname) &&
    url.href.startsWith(url.origin) &&
    /^\/*$/.test(url.href.slice(url.origin.length))
  );
}

export function isCallback(text: string): boolean {
  const url = URL.parse(text);
  if (url === null || SCRIPT_OR_LOCAL_SCHEMES.has(url.protocol)) return false;
  return /^[a-z][a-z\d+.-]*:\/\//i.test(text) && !url.username && !url.password && !url.host.includes('*');
}

export const origin = z
  .string()
  .trim()
  .refine(isOrigin, fault('not_origin'))
  .transform((text) => new URL(text).origin);

export const callbackUrl = z
  .string()
  .trim()
  .refine(isCallback, 'must be a full URL with no wildcard, such as https://shop.example/checkout/ or shop://pay/');

export const pathOrCallbackUrl = z
  .string()
  .trim()
  .refine((text) => /^\/(?![/\\])/.test(text) || isCallback(text), fault('not_callback'));

export const webUrl = z
  .string()
  .trim()
  .refine((text) => /^https?:\/\//.test(text) && URL.canParse(text), fault('not_web_url'));

export const redirectUri = z
  .string()
  .trim()
  .refine(
    (text) => /^(https?:\/\/|[a-z][\w+-]*\.[\w.+-]+:)[^#*]+$/.test(text) && URL.canParse(text),
    fault('not_redirect_uri'),
  );

/** As a redirect URI, or with a scheme that has no dot, such as shop://bye. */
export const logoutUri = z
  .string()
  .trim()
  .refine((text) => isCallback(text) || redirectUri.safeParse(text).success, fault('not_logout_uri'));

export function isLoopbackUrl(url: string): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(new URL(url).hostname);
}

/** Whether its host cannot be one on the internet. */
export function isLocalUrl(url: string): boolean {
  const host = new URL(url).hostname.replace(/^\[|\]$/g, '');
  return ipaddr.isValid(host)
    ? ['loopback', 'private', 'uniqueLocal'].includes(ipaddr.process(host).range())
    : /(^localhost|\.localhost|\.local)\.?$/.test(host);
}
