import { bearer, Device } from '../../lib/tooling/testing/device';
import { connect } from './client';

/** Screens, and one phone that approves them. */
export async function connectClients({ name, url, port }) {
  const client = connect(port);
  const phone = name === 'bare' ? undefined : await new Device(url).signUp();
  const asPhone = { cookie: `scanpass_session=${phone?.cookies.get('scanpass_session')}` };
  const post = (path, headers) => client.json({ method: 'POST', path, headers });

  /** Makes a code and opens its stream. `hears` gives the time at which a state arrives. */
  const openScreen = async () => {
    const code = await post('/api/qr');
    const stream = await client.open({ path: `/api/qr/${code.key}/events`, headers: bearer(code.secret) });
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
  const logIn = async (approver = asPhone) => {
    const { code, hears } = await openScreen();
    await Promise.all([hears('scanned'), post(`/api/qr/${code.key}/scan`, approver)]);
    const sentAt = performance.now();
    const [heardAt] = await Promise.all([hears('confirmed'), post(`/api/qr/${code.key}/confirm`, approver)]);
    const [, claim] = await Promise.all([hears('claimed'), post(`/api/qr/${code.key}/claim`, bearer(code.secret))]);
    if (claim.via !== 'qr') throw new Error('A claim gave no session.');
    return heardAt - sentAt;
  };

  return { ...client, phone, openScreen, logIn };
}
