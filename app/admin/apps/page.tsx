export { Apps as default } from '@/components/console/apps/apps';
