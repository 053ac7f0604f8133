export { confirmLogin as POST } from '@/lib/login/phone-routes';
