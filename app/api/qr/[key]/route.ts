export { pollLogin as GET } from '@/lib/login/screen-routes';
export { preflight as OPTIONS } from '@/lib/http/cors';
