export { discovery as GET, discovery as OPTIONS } from '@/lib/connect/oauth/routes';
