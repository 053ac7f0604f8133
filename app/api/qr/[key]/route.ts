export { pollLogin as GET } from '@/lib/core/login/screen-routes';
export { preflight as OPTIONS } from '@/lib/platform/http/cors';
