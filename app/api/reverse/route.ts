export { createHandover as POST } from '@/lib/reverse/screen-routes';
