import { vi } from 'vitest';
import { setEmail } from '@/lib/core/mail/addresses/emails';
import { startWithApps } from './oauth';
import { startSmtp } from './smtp';
import { forThisTest } from './stores';

/** Scanpass in this process, with a mail server. `settled` waits until nothing more will be sent. */
export async function startWithMail(settings = {}, folder = undefined, given = undefined) {
  const smtp = given ?? forThisTest(await startSmtp());
  const started = await startWithApps({ SMTP_URL: smtp.url, LOG_LEVEL: 'silent', ...settings }, folder);
  const { db } = started.services;
  const outbox = () => db.selectFrom('outbox').selectAll().where('given_up_at', 'is', null).execute();
  const settled = () => vi.waitUntil(async () => (await outbox()).length === 0, 20_000);
  const withEmail = async (email, headers) => {
    const owner = await started.device('127.0.0.1', headers).signUp();
    await setEmail(db, owner.user.id, email, 'operator');
    return owner;
  };
  return { ...started, smtp, outbox, settled, withEmail };
}
