export { streamHandover as GET } from '@/lib/reverse/screen-routes';
