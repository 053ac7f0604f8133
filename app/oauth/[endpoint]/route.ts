export { endpoint as GET, endpoint as POST, endpoint as OPTIONS } from '@/lib/connect/oauth/routes';
