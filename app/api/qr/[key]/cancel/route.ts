export { cancelLogin as POST } from '@/lib/login/phone-routes';
