export { changePassword as POST } from '@/lib/accounts/account-routes';
