import { useSearchParams } from 'next/navigation';
import type { ReactNode } from 'react';
import { useTranslations } from 'use-intl';
import { useReauthentication } from '@/components/reauthentication/reauthentication';
import { useOffersPasskeys } from '@/components/shell/passkey-offer';
import { ErrorText } from '@/components/ui/error-text';
import { ActionButton } from '@/components/ui/form';
import { Row } from '@/components/ui/row';
import { useAction } from '@/components/ui/use-action';
import { request } from '@/lib/browser/request';
import { requestOnce } from '@/lib/browser/request-once';
import type { AccountView } from '@/lib/shared/api-types';
import { usePasskeys, useProviders } from './account-data';
import { AddPasskey, PasskeyRow } from './passkey-rows';
import { PasswordRow } from './password-row';
import { useCredentialChange } from './use-credential-change';

function ProviderRow({ id, name, linked }: { id: string; name: string; linked: boolean }): ReactNode {
  const t = useTranslations('ways');
  const action = useAction();
  const [checked, change] = [useReauthentication(), useCredentialChange()];
  const url = `/api/account/providers/${id}`;
  const link = async (): Promise<void> =>
    location.assign((await checked(() => request<{ url: string }>('POST', url))).url);
  return (
    <Row
      icon="globe"
      title={name}
      notes={[t(linked ? 'linked' : 'unlinked')]}
      below={<ErrorText error={action.error} />}
    >
      <ActionButton
        action={action}
        className="button small"
        aria-label={t(linked ? 'unlinkNamed' : 'linkNamed', { name })}
        work={linked ? () => change(() => requestOnce('DELETE', url)) : link}
      >
        {t(linked ? 'unlink' : 'link')}
      </ActionButton>
    </Row>
  );
}

export function SignInMethods({ account }: { account: AccountView }): ReactNode {
  const t = useTranslations('ways');
  const linkFailure = useSearchParams().get('link');
  const { data: { passkeys = [] } = {}, error } = usePasskeys();
  const { data: { providers = [] } = {} } = useProviders();
  const hasOtherWays = passkeys.some(({ usable }) => usable) || providers.some(({ linked }) => linked);
  return (
    <>
      {linkFailure && (
        <p className="callout" role="alert">
          {t(linkFailure === 'taken' ? 'linkTaken' : 'linkFailed')}
        </p>
      )}
      <ul className="rows">
        <PasswordRow account={account} hasOtherWays={hasOtherWays} />
        {passkeys.map((passkey) => (
          <PasskeyRow key={passkey.id} passkey={passkey} />
        ))}
        {providers.map((provider) => (
          <ProviderRow key={provider.id} {...provider} />
        ))}
      </ul>
      <ErrorText error={error} />
      {useOffersPasskeys() && <AddPasskey />}
    </>
  );
}
