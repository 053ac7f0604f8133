export { finishProviderSignIn as GET } from '@/lib/connect/providers/routes';
