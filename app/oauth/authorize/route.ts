export { authorize as GET, authorize as POST } from '@/lib/oauth/routes';
