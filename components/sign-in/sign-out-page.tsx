import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { BadLink } from '@/components/shell/error-pages';
import { pageContext, type PageProps, pageQuery, pageSession } from '@/components/shell/page-request';
import { afterLogout } from '@/lib/core/oauth/tokens/redirect-uris';
import type { Settings } from '@/lib/platform/settings/settings';
import { SignOutQuestion } from './sign-out-question';

function destinationOf(settings: Settings, query: Record<string, string>): string | undefined {
  try {
    return afterLogout(settings, new URLSearchParams(query));
  } catch {
    return undefined;
  }
}

/** Asks before a logout that an app requested without proving whose session it is. */
export async function SignOutPage(props: PageProps): Promise<ReactNode> {
  const destination = destinationOf((await pageContext()).services.settings, await pageQuery(props));
  if (destination === undefined) return <BadLink />;
  const session = await pageSession();
  if (!session) redirect(destination);
  return <SignOutQuestion nick={session.user.nick} destination={destination} />;
}
