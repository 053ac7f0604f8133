'use client';

import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { ScanButton } from '@/components/scanner/scan-button';
import { useOffersPasskeys } from '@/components/shell/passkey-offer';
import { useAccount } from '@/components/shell/use-account';
import { useSession } from '@/components/shell/use-session';
import { type Credits, PlaceCredits } from '@/components/ui/place-credits';
import { withReturn } from '@/lib/platform/http/page-links';
import type { AccountView, SessionView } from '@/lib/shared/api-types';
import { can } from '@/lib/shared/permissions';
import { useActivity, useDevices } from './account-data';
import { AccountHead } from './account-head';
import { Activity, CopiedCookieWarning } from './activity';
import { Collapsible } from './collapsible';
import { DeleteAccount } from './delete-account';
import { Devices } from './devices';
import { Email } from './email';
import { AddPasskey } from './passkey-rows';
import { ProfileForm } from './profile-form';
import { SignInMethods } from './sign-in-methods';
import { ToPhone } from './to-phone';

/** For a phone that has just been paired. `needed` when the account can re-authenticate in no other way. */
export type PairedPasskey = 'needed' | 'optional' | 'refused';

interface AccountProps {
  initialSession: SessionView;
  initialAccount: AccountView;
  publicUrl: string;
  onPhone: boolean;
  pairedPasskey?: PairedPasskey;
  sendsMail: boolean;
  /** Users have no password or passkey to sign in with. */
  appOnly: boolean;
  credits: Credits;
}

function SignInOffer(): ReactNode {
  const t = useTranslations('account');
  return (
    <div className="panel offer">
      <p>{t('limited')}</p>
      <a className="button primary" href={withReturn('/signin', '/account')}>
        {t('signInProperly')}
      </a>
    </div>
  );
}

function PasskeyOffer({ passkey }: { passkey: PairedPasskey }): ReactNode {
  const [t, errors] = [useTranslations('account'), useTranslations('errors')];
  const isNeeded = passkey === 'needed';
  const hasPasskeys = useOffersPasskeys();
  if (!hasPasskeys && !isNeeded) return null;
  if (passkey === 'refused') return <p className="callout">{errors('too_far')}</p>;
  return (
    <div className="panel offer">
      <p>
        <strong>{t('pairedTitle')}</strong>{' '}
        {t(!hasPasskeys ? 'pairedNoPasskey' : isNeeded ? 'pairedOnlyText' : 'pairedText')}
      </p>
      {hasPasskeys && <AddPasskey primary />}
    </div>
  );
}

/** What this device is for: a phone scans, and anything else can type a short code. */
function MainAction({
  publicUrl,
  onPhone,
  primary,
}: Pick<AccountProps, 'publicUrl' | 'onPhone'> & { primary: boolean }): ReactNode {
  const t = useTranslations('account');
  const className = onPhone && primary ? 'button primary main-action' : 'button main-action';
  const typeCode = (
    <a className={className} href="/link">
      {t('approveLogin')}
    </a>
  );
  return onPhone ? <ScanButton publicUrl={publicUrl} className={className} fallback={typeCode} /> : typeCode;
}

export function Account({
  initialSession,
  initialAccount,
  publicUrl,
  onPhone,
  pairedPasskey,
  sendsMail,
  appOnly,
  credits,
}: AccountProps): ReactNode {
  const t = useTranslations();
  const [session, setSession] = useSession(initialSession);
  const account = useAccount(initialAccount);
  const [mayApprove, mayManage] = [can(session.via, 'approve'), can(session.via, 'manage')];
  const mayRevoke = mayManage || !appOnly;
  const offersPasskey = useOffersPasskeys() && pairedPasskey !== undefined && pairedPasskey !== 'refused';
  const listed = [...(useDevices().data?.sessions ?? []), ...(useActivity().data?.activity ?? [])];
  return (
    <div className="account">
      <AccountHead user={session.user} account={account} />
      <CopiedCookieWarning mayRevoke={mayRevoke} />
      {pairedPasskey && <PasskeyOffer passkey={pairedPasskey} />}
      {mayApprove ? (
        <MainAction publicUrl={publicUrl} onPhone={onPhone} primary={!offersPasskey} />
      ) : (
        !appOnly && <SignInOffer />
      )}
      <Devices mayManage={mayManage} mayRevoke={mayRevoke}>
        <ToPhone mayPair={mayManage} mayContinue={!onPhone && can(session.via, 'start_reverse_login')} />
      </Devices>
      <div className="panel folds">
        {mayApprove && (
          <Collapsible id="ways" icon="key" title={t('ways.title')}>
            {mayManage ? <SignInMethods account={account} /> : <SignInOffer />}
          </Collapsible>
        )}
        {mayManage && sendsMail && (
          <Collapsible id="email" icon="mail" title={t('email.title')}>
            <Email account={account} />
          </Collapsible>
        )}
        <Collapsible id="profile" icon="person" title={t('account.profile')}>
          <ProfileForm user={session.user} onSaved={setSession} />
        </Collapsible>
        <Collapsible id="activity" icon="clock" title={t('activity.title')}>
          <Activity mayRevoke={mayRevoke} />
        </Collapsible>
        {mayManage && (
          <Collapsible id="delete" icon="warning" title={t('account.delete')}>
            <DeleteAccount nick={session.user.nick} hasPassword={account.has_password} />
          </Collapsible>
        )}
      </div>
      {listed.some(({ place }) => place) && <PlaceCredits credits={credits} />}
    </div>
  );
}
