import { titled } from '@/components/shell/page-request';

export { EmailPage as default } from '@/components/email/email-page';
export const generateMetadata = titled('email');
