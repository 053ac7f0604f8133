import type { ReactNode } from 'react';
import { codeOfPage } from '@/components/shell/page-code';
import { approverSession, type PageProps, pageVisit } from '@/components/shell/page-request';
import { Approval } from './approval';
import { Ending } from './ending';

export async function ConfirmPage({ params }: PageProps<{ key: string }>): Promise<ReactNode> {
  const { key } = await params;
  // Only a read, so a link preview scans nothing. It spares a signed-out phone a sign-in for a dead code.
  if (!codeOfPage(await pageVisit())) return <Ending kind="expired" />;
  return <Approval loginKey={key} session={await approverSession(`/confirm/${key}`)} />;
}
