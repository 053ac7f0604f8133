export { refreshSession as POST } from '@/lib/session/routes';
