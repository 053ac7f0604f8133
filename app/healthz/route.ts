export { showHealth as GET } from '@/lib/program/operations/routes';
