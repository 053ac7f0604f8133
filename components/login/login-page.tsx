import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { BadLink } from '@/components/shell/dead-ends';
import { type PageProps, pageSession, pageVisit, queryRedirect } from '@/components/shell/page-request';
import { isPhone, userAgentOf } from '@/lib/http/device';
import { LoginCard } from './login-card';

export async function LoginPage(props: PageProps): Promise<ReactNode> {
  const returnTo = await queryRedirect(props, 'return_to');
  const callback = await queryRedirect(props, 'callback');
  if (returnTo === false || callback === false) return <BadLink />;
  if (await pageSession()) redirect(returnTo ?? '/account');

  const { headers, services } = await pageVisit();
  return (
    <LoginCard
      returnTo={returnTo}
      callback={callback}
      passwordFirst={isPhone(userAgentOf(headers))}
      signUpOpen={services.settings.SIGNUP === 'open'}
    />
  );
}
