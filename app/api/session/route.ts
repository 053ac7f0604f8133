export { signIn as POST } from '@/lib/core/accounts/sign-in-routes';
export { showSession as GET, signOut as DELETE } from '@/lib/core/session/routes';
