export { updateProfile as PATCH, deleteAccount as DELETE } from '@/lib/core/accounts/account-routes';
