export { revokeHandover as POST } from '@/lib/reverse/screen-routes';
