import { titled } from '@/components/shell/page-request';

export { SignInPage as default } from '@/components/sign-in/sign-in-page';
export const generateMetadata = titled('signIn');
