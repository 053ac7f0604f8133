export { finishProviderSignIn as GET } from '@/lib/accounts/providers/routes';
