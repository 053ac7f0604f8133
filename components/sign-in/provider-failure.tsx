import type { ReactNode } from 'react';
import { pageMessages } from '@/components/shell/page-request';

/** Why a provider sent the browser back, by the `error` of the query. */
export async function ProviderFailure({ error }: { error?: string }): Promise<ReactNode> {
  const { signIn } = await pageMessages();
  return (
    error && (
      <p className="callout" role="alert">
        {error === 'refused' || error === 'closed' ? signIn[error] : signIn.failed}
      </p>
    )
  );
}
