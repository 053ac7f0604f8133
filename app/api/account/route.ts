export { updateProfile as PATCH, deleteAccount as DELETE } from '@/lib/accounts/account-routes';
