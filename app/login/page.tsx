import { titled } from '@/components/shell/page-request';

export { LoginPage as default } from '@/components/login/login-page';
export const generateMetadata = titled('login');
