import { titled } from '@/components/shell/page-request';

export { AccountPage as default } from '@/components/account/account-page';
export const generateMetadata = titled('account');
