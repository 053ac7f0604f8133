import { redirect } from 'next/navigation';
import { pageSession } from '@/components/shell/page-request';

export default async function Home(): Promise<never> {
  redirect((await pageSession()) ? '/account' : '/login');
}
