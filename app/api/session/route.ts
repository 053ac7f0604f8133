export { signIn as POST } from '@/lib/accounts/sign-in-routes';
export { showSession as GET, signOut as DELETE } from '@/lib/session/routes';
