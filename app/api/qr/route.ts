export { createLogin as POST } from '@/lib/login/screen-routes';
export { preflight as OPTIONS } from '@/lib/http/cors';
