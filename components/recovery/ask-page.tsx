import { notFound } from 'next/navigation';
import type { ReactNode } from 'react';
import { pageVisit } from '@/components/shell/page-request';
import { AskForm } from './ask-form';

export async function AskPage(): Promise<ReactNode> {
  if ((await pageVisit()).services.settings.SMTP_URL === undefined) notFound();
  return <AskForm />;
}
