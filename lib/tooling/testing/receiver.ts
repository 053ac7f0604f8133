import { randomBytes } from 'node:crypto';
import { Webhook } from 'standardwebhooks';
import { startSite } from '../../../e2e/support/sites';

/** A webhook's receiver, which checks signatures with the standard's own library. `answer` may be replaced. */
export async function startReceiver() {
  const secret = `whsec_${randomBytes(32).toString('base64')}`;
  const receiver = {
    requests: [],
    /** Those that it accepted. */
    events: [],
    answer: () => new Response(null, { status: 204 }),
    dataOf: (wanted) => receiver.events.filter(({ type }) => type === wanted).map(({ data }) => data),
  };
  const site = await startSite(async (request) => {
    const [headers, body] = [Object.fromEntries(request.headers), await request.text()];
    receiver.requests.push({ url: request.url, headers, body });
    const response = await receiver.answer();
    if (response.ok && headers['webhook-id']) receiver.events.push(new Webhook(secret).verify(body, headers));
    return response;
  });
  const url = `${site.directUrl}/hook`;
  return Object.assign(receiver, { url, webhook: { url, secret }, dispose: site.dispose });
}
