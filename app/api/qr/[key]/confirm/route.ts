export { confirmLogin as POST } from '@/lib/core/login/phone-routes';
