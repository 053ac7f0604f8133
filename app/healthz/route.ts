export { showHealth as GET } from '@/lib/operations/routes';
