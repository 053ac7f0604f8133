import type { ReactNode } from 'react';
import { codeOfPage } from '@/components/shell/page-code';
import { approverSession, type PageProps, pageVisit } from '@/components/shell/page-request';
import type { Login } from '@/lib/core/login/protocol';
import { findApp } from '@/lib/platform/settings/apps';
import { Approval } from './approval';
import { Ending } from './ending';

export async function ConfirmPage({ params }: PageProps<{ key: string }>): Promise<ReactNode> {
  const { key } = await params;
  // Only a read, so a link preview scans nothing. It spares a signed-out phone a sign-in for a dead code.
  const visit = await pageVisit();
  const login = codeOfPage(visit) as Login | undefined;
  if (!login) return <Ending kind="expired" />;
  const app = findApp(visit.services.settings, login.clientId)?.name;
  return <Approval loginKey={key} app={app} session={await approverSession(`/confirm/${key}`)} />;
}
