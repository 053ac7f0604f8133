export { createLogin as POST } from '@/lib/login/screen-routes';
