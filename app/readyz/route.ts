export { showReadiness as GET } from '@/lib/operations/routes';
