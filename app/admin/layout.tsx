export { ConsoleLayout as default } from '@/components/console/console-layout';
export const metadata = { title: 'Console' };
