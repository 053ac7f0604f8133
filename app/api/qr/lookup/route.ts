export { lookUpLogin as POST } from '@/lib/login/phone-routes';
