import { titled } from '@/components/shell/page-request';

export { LinkPage as default } from '@/components/confirm/link-page';
export const generateMetadata = titled('link');
