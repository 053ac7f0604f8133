export { cancelLogin as POST } from '@/lib/core/login/phone-routes';
