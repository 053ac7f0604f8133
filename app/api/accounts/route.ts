export { signUp as POST } from '@/lib/core/accounts/sign-in-routes';
