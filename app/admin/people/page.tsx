export { People as default } from '@/components/console/people/people';
