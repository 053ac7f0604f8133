export { approveHandover as POST } from '@/lib/reverse/screen-routes';
