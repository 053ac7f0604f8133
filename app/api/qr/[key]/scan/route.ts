export { scanLogin as POST } from '@/lib/login/phone-routes';
