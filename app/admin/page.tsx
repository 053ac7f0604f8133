export { OverviewPage as default } from '@/components/console/overview/overview-page';
