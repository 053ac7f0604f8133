import { asApiError, request, retrying } from './request';

function randomKey(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => (256 + byte).toString(16).slice(1)).join('');
}

/**
 * For a route that is `retryable`. When no answer comes, the same call is next sent as it was, with the same key and passkey, and
 * gets the first one's answer if that had worked.
 */
export async function withRetryKey<Result>(
  call: unknown[],
  send: (sent: { retryKey: string; passkey?: object }) => Promise<Result>,
  makePasskey?: () => Promise<object>,
): Promise<Result> {
  const asked = JSON.stringify(call);
  const earlier = retrying.unanswered?.asked === asked ? retrying.unanswered : undefined;
  const sent = (retrying.unanswered = earlier ?? { asked, passkey: await makePasskey?.(), retryKey: randomKey() });
  try {
    const result = await send(sent);
    retrying.unanswered = undefined;
    return result;
  } catch (error) {
    if (!asApiError(error).isPassing) retrying.unanswered = undefined;
    throw error;
  }
}

export function requestOnce(
  method: string,
  url: string,
  values?: object,
  makePasskey?: () => Promise<object>,
): Promise<void> {
  return withRetryKey(
    [method, url, values],
    ({ retryKey, passkey }) => request(method, url, { body: passkey ? { ...values, passkey } : values, retryKey }),
    makePasskey,
  );
}
