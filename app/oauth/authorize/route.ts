export { authorize as GET, authorize as POST } from '@/lib/connect/oauth/routes';
