export { cancelHandover as POST } from '@/lib/core/reverse/screen-routes';
export { preflight as OPTIONS } from '@/lib/platform/http/cors';
