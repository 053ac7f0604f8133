export { startProviderSignIn as GET } from '@/lib/connect/providers/routes';
