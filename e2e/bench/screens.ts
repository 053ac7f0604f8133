import { Agent, request } from 'node:http';
import { Device, WINDOWS_CHROME } from '../../lib/tooling/testing/device';

/** Screens and one phone, on node:http, which costs the load's core less than fetch does. */
export async function connectClients({ name, url, port }) {
  const agent = new Agent({ keepAlive: true });
  const phone = name === 'bare' ? undefined : await new Device(url).signUp();
  const asPhone = { cookie: `scanpass_session=${phone?.cookies.get('scanpass_session')}` };
  const asScreen = ({ secret }) => ({ authorization: `Bearer ${secret}` });

  const send = (method, path, headers) =>
    new Promise((resolve, reject) => {
      const options = {
        agent,
        host: '127.0.0.1',
        port,
        method,
        path,
        headers: { 'user-agent': WINDOWS_CHROME, ...headers },
      };
      request(options, resolve).on('error', reject).end();
    });

  const post = async (path, headers) => {
    const response = await send('POST', path, headers);
    const body = Buffer.concat(await response.toArray());
    if (response.statusCode >= 300) throw new Error(`${path} answered ${response.statusCode}: ${body}`);
    return JSON.parse(body);
  };

  /** Makes a code and opens its stream. `hears` gives the time at which a state arrives. */
  const openScreen = async () => {
    const code = await post('/api/qr');
    const stream = await send('GET', `/api/qr/${code.key}/events`, asScreen(code));
    if (stream.statusCode !== 200) throw new Error(`A stream answered ${stream.statusCode}.`);
    let awaited;
    stream
      .on('error', () => undefined)
      .on('data', (chunk) => chunk.includes(awaited?.text ?? '\0') && awaited.resolve(performance.now()));
    const hears = (state) => new Promise((resolve) => (awaited = { text: `"${state}"`, resolve }));
    await hears('waiting');
    return { code, stream, hears };
  };

  /** A whole login. Gives the milliseconds from sending the confirm to receiving its event. */
  const logIn = async () => {
    const { code, hears } = await openScreen();
    await Promise.all([hears('scanned'), post(`/api/qr/${code.key}/scan`, asPhone)]);
    const sentAt = performance.now();
    const [heardAt] = await Promise.all([hears('confirmed'), post(`/api/qr/${code.key}/confirm`, asPhone)]);
    const [, claim] = await Promise.all([hears('claimed'), post(`/api/qr/${code.key}/claim`, asScreen(code))]);
    if (claim.via !== 'qr') throw new Error('A claim gave no session.');
    return heardAt - sentAt;
  };

  return { openScreen, logIn, close: () => agent.destroy() };
}

export async function repeat(count, atOnce, work) {
  const results = [];
  let started = 0;
  const lane = async () => {
    while (started++ < count) results.push(await work());
  };
  await Promise.all(Array.from({ length: atOnce }, lane));
  return results;
}
