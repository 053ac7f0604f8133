export { revokeHandover as POST } from '@/lib/reverse/screen-routes';
export { preflight as OPTIONS } from '@/lib/http/cors';
