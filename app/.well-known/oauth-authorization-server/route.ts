export { discovery as GET, discovery as OPTIONS } from '@/lib/oauth/routes';
