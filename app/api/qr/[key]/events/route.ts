export { streamLogin as GET } from '@/lib/login/screen-routes';
