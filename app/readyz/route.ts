export { showReadiness as GET } from '@/lib/program/operations/routes';
