import type { ReactNode } from 'react';
import { approverSession, type PageProps, pageVisit } from '@/components/shell/page-request';
import { findCode } from '@/lib/core/codes/records';
import { loginRef } from '@/lib/core/login/keys';
import { Approval } from './approval';
import { Ending } from './ending';

export async function ConfirmPage({ params }: PageProps<{ key: string }>): Promise<ReactNode> {
  const { key } = await params;
  // Only a read, so a link preview scans nothing. It spares a signed-out phone a sign-in for a dead code.
  const login = await findCode((await pageVisit()).services.live, loginRef(key));
  if (!login) return <Ending kind="expired" />;
  return <Approval loginKey={key} session={await approverSession(`/confirm/${key}`)} />;
}
