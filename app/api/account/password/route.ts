export { changePassword as POST } from '@/lib/core/accounts/account-routes';
