export { pollLogin as GET } from '@/lib/login/screen-routes';
