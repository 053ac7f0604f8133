import type { ScannedScene, SceneResult } from '@/lib/shared/api-types';

const TIMEOUT_MS = 10_000;
const REF = /^[\w-]{1,128}\.[\w-]{1,128}$/;

export interface ResultOptions {
  /** Scanpass's PUBLIC_URL. */
  baseUrl: string;
  /** Of the app that the scene's `result_from` names. */
  clientId: string;
  clientSecret: string;
}

/** Undefined if the reference has expired. */
async function send(
  path: string,
  { baseUrl, clientId, clientSecret }: ResultOptions,
  body?: object,
): Promise<Response | undefined> {
  const credentials = btoa([clientId, clientSecret].map(encodeURIComponent).join(':'));
  const response = await fetch(new URL(path, baseUrl), {
    method: body ? 'POST' : 'GET',
    headers: { authorization: `Basic ${credentials}`, 'content-type': 'application/json' },
    body: body && JSON.stringify(body),
    // Next.js would otherwise be free to cache a GET, and miss a sign-out.
    cache: 'no-store',
    redirect: 'manual',
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  if (response.status === (body ? 204 : 200)) return response;
  const { code, detail = '' } = (await response.json().catch(() => ({}))) as { code?: string; detail?: string };
  if (code === 'expired') return undefined;
  throw new Error(`Scanpass answered with ${response.status}. ${detail}`.trim());
}

/**
 * The user and the parameters that the screen gave. `ref` is the `scanpass_ref` of the callback. Gives undefined if it is
 * missing, unknown or expired, or if the phone has been signed out, and throws for any other failure.
 */
export async function readScene(
  ref: string | null | undefined,
  options: ResultOptions,
): Promise<ScannedScene | undefined> {
  // It comes from a visitor's URL, and must not steer the app's secret to another path.
  if (!ref || !REF.test(ref)) return undefined;
  const response = await send(`/api/scene-results/${ref}`, options);
  return response?.json() as Promise<ScannedScene> | undefined;
}

/**
 * Tells a scene's screen how it went. `ref` is the `scanpass_ref` of the callback. Gives false if no screen waits under
 * it any more, and throws for any other failure. It is safe to repeat.
 */
export async function reportSceneResult(
  { ref, outcome, message }: SceneResult & { ref: string },
  options: ResultOptions,
): Promise<boolean> {
  return (await send('/api/scene-results', options, { ref, outcome, message })) !== undefined;
}
