export { showMetrics as GET } from '@/lib/program/operations/routes';
