export { scanLogin as POST } from '@/lib/core/login/phone-routes';
