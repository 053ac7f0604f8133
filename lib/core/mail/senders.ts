// Sends the mails of the table of events. Each finds its recipient only as it leaves.

import { normalizeUsername } from '@/lib/core/accounts/schemas';
import { findUser, findUserByName } from '@/lib/core/accounts/users';
import { type Link, renewLink, setEmailState } from '@/lib/core/links/one-time-links';
import { findUserByEmail, normalizeEmail } from '@/lib/core/mail/addresses/emails';
import { createRecovery } from '@/lib/core/recovery/links';
import { localeOfUser } from '@/lib/core/session/user-locale';
import { HOUR_MS } from '@/lib/platform/base/time';
import { messagesIn } from '@/lib/platform/i18n/messages';
import { messageType, type Sender } from '@/lib/platform/outbox/message-types';
import { DeliveryError } from '@/lib/platform/outbox/refusals';
import type { Services } from '@/lib/platform/services/services';
import { UNKNOWN_DEVICE } from '@/lib/shared/device-name';
import { column, type Column, type MailPayloads, type Recipient } from '@/lib/shared/events';
import type { Locale } from '@/lib/shared/i18n/languages';
import { sendTemplate, type TemplatedMail } from './template';

type Envelope = Omit<TemplatedMail, 'name' | 'path'> & { path?: string; userId: string; verifies?: Link<'email'> };

function describeSignIn(
  { places }: Services,
  { device, address, created_at }: Extract<MailPayloads['owner'], { device: string }>,
  locale: Locale,
): Pick<Envelope, 'values' | 'credits'> {
  const place = places.locate(address, locale)?.name;
  const values = {
    device: device === UNKNOWN_DEVICE ? messagesIn(locale).common.unknownDevice : device,
    address: place ? `${place} (${address})` : address,
    time: `${new Date(created_at).toLocaleString(locale, { dateStyle: 'medium', timeStyle: 'short', timeZone: 'UTC' })} UTC`,
  };
  return { values, credits: place ? places.credits : [] };
}

/** Undefined when there is no longer anyone to tell. */
const RECIPIENTS: {
  [To in Recipient]: (services: Services, payload: MailPayloads[To]) => Promise<Envelope | undefined>;
} = {
  async owner(services, payload) {
    const user = await findUser(services.db, 'userId' in payload ? payload.userId : payload.user_id);
    if (!user?.email) return undefined;
    const locale = localeOfUser(user);
    const words = 'device' in payload ? describeSignIn(services, payload, locale) : { values: payload };
    return { to: user.email, locale, userId: user.id, ...words };
  },
  async former_email({ db }, { userId, former }) {
    const user = await findUser(db, userId);
    return user && former ? { to: former, locale: localeOfUser(user), userId } : undefined;
  },
  async unverified_email(services, { linkId, locale }) {
    const link = await renewLink(services, 'email', linkId, HOUR_MS);
    return link && { to: link.terms.email, userId: link.userId, locale, path: `/email/${link.token}`, verifies: link };
  },
  async named_owner({ db }, { name, locale }) {
    // The email first: anyone can choose a username that looks like someone else's email.
    const user =
      (await findUserByEmail(db, normalizeEmail(name))) ?? (await findUserByName(db, normalizeUsername(name)));
    if (!user?.email || user.disabled_at !== null) return undefined;
    return {
      to: user.email,
      userId: user.id,
      locale: localeOfUser(user, locale),
      path: await createRecovery(db, user.id, user.email),
      values: { account: user.username ?? user.email },
    };
  },
};

function senderOf(mail: Column<'mail'>): Sender {
  return messageType<never>(mail.kind).sender(async (services, payload) => {
    const envelope = await RECIPIENTS[mail.to](services, payload);
    if (!envelope) return;
    const { path = 'link' in mail ? mail.link : '', userId, verifies } = envelope;
    const send = (): Promise<void> => sendTemplate(services.settings, { ...envelope, name: mail.template, path });
    try {
      await ('limit' in mail ? services.limits.chargeIfDone([mail.limit, userId], send) : send());
    } catch (error) {
      const isFinal = error instanceof DeliveryError && error.about === 'undeliverable';
      if (verifies) await setEmailState(services.db, verifies, isFinal ? 'rejected' : 'delayed');
      throw error;
    }
    if (verifies) await setEmailState(services.db, verifies, 'sent');
  });
}

export const MAIL_SENDERS: Sender[] = column('mail').map(senderOf);
