export { ScenesPage as default } from '@/components/console/scenes/scenes-page';
