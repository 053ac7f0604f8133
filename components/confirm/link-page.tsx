import type { ReactNode } from 'react';
import { KeepSession } from '@/components/shell/keep-session';
import { approverSession } from '@/components/shell/page-request';
import { LinkForm } from './link-form';

export async function LinkPage(): Promise<ReactNode> {
  return (
    <>
      <KeepSession session={await approverSession('/link')} />
      <LinkForm />
    </>
  );
}
