export { pollHandover as GET } from '@/lib/reverse/screen-routes';
