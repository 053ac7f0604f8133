export { refreshSession as POST } from '@/lib/core/session/routes';
