import { titled } from '@/components/shell/page-request';

export { ConfirmPage as default } from '@/components/confirm/confirm-page';
export const generateMetadata = titled('confirm');
