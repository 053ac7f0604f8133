import { asApiError, request, type RequestOptions } from './request';

/** Only the latest, since a call that follows may undo it. */
let unanswered: { asked: string; options: RequestOptions } | undefined;

function randomKey(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => (256 + byte).toString(16).slice(1)).join('');
}

/**
 * For a route that is `retryable`. When no answer comes, the same call is next sent as it was, with the same key and passkey, and
 * gets the first one's answer if that had worked.
 */
export async function requestOnce(
  method: string,
  url: string,
  values?: object,
  makePasskey?: () => Promise<object>,
): Promise<void> {
  const asked = JSON.stringify([method, url, values]);
  if (unanswered?.asked !== asked) {
    const body = makePasskey ? { ...values, passkey: await makePasskey() } : values;
    unanswered = { asked, options: { body, retryKey: randomKey() } };
  }
  try {
    await request(method, url, unanswered.options);
    unanswered = undefined;
  } catch (error) {
    if (!asApiError(error).isPassing) unanswered = undefined;
    throw error;
  }
}
