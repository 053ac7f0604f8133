export { showMetrics as GET } from '@/lib/operations/routes';
