export { BrandPage as default } from '@/components/console/brand/brand-page';
