export { startProviderSignIn as GET } from '@/lib/accounts/providers/routes';
