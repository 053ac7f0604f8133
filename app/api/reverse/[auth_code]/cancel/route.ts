export { cancelHandover as POST } from '@/lib/reverse/screen-routes';
