// The browser's side of passkeys. The library is fetched only when one is about to be used.

import type {
  PublicKeyCredentialCreationOptionsJSON,
  PublicKeyCredentialRequestOptionsJSON,
} from '@simplewebauthn/browser';
import { reloadForScript } from '@/components/ui/reload-for-script';
import { ApiError, request } from '@/lib/browser/request';
import { requestOnce } from '@/lib/browser/request-once';

const library = (): Promise<typeof import('@simplewebauthn/browser')> => import('@simplewebauthn/browser');

/** Browsers do not tell a refusal from having no passkey, so that a page cannot probe for one. */
function explain({ name }: Error): never {
  throw new ApiError({ code: name === 'InvalidStateError' ? 'wrong_state' : 'not_found', field: 'passkey' });
}

export async function createPasskey(optionsUrl: string, body?: object): Promise<object> {
  const [{ startRegistration }, optionsJSON] = await Promise.all([
    library().catch(reloadForScript),
    request<PublicKeyCredentialCreationOptionsJSON>('POST', optionsUrl, { body }),
  ]);
  return startRegistration({ optionsJSON }).catch(explain);
}

/** With `autofill` it waits, unseen, until the user picks one from a field's suggestions. */
export async function getPasskey(purpose: 'sign-in' | 'autofill' | 'check'): Promise<object> {
  const [{ startAuthentication }, optionsJSON] = await Promise.all([
    purpose === 'autofill' ? library() : library().catch(reloadForScript),
    request<PublicKeyCredentialRequestOptionsJSON>('POST', '/api/session/options', {
      body: { check: purpose === 'check' },
    }),
  ]);
  return startAuthentication({ optionsJSON, useBrowserAutofill: purpose === 'autofill' }).catch(explain);
}

export async function reauthenticateByPasskey(): Promise<void> {
  await request('POST', '/api/session/check', { body: { passkey: await getPasskey('check') } });
}

export async function addPasskey(): Promise<void> {
  await requestOnce('POST', '/api/passkeys', {}, () => createPasskey('/api/passkeys/options'));
}

export async function stopWaiting(): Promise<void> {
  (await library().catch(() => undefined))?.WebAuthnAbortService.cancelCeremony();
}
