export { lookUpLogin as POST } from '@/lib/core/login/phone-routes';
