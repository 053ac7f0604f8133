import { titled } from '@/components/shell/page-request';

export { SignUpPage as default } from '@/components/sign-in/sign-up-page';
export const generateMetadata = titled('signUp');
