export { InnerLayout as default } from '@/components/shell/inner-layout';
