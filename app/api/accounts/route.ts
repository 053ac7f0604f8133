export { signUp as POST } from '@/lib/accounts/sign-in-routes';
