import { titled } from '@/components/shell/page-request';

export { SignOutPage as default } from '@/components/sign-in/sign-out-page';
export const generateMetadata = titled('signOut');
