import type { ReactNode } from 'react';
import { approverSession } from '@/components/shell/page-request';
import { LinkForm } from './link-form';

export async function LinkPage(): Promise<ReactNode> {
  return <LinkForm session={await approverSession('/link')} />;
}
