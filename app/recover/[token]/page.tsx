import { titled } from '@/components/shell/page-request';

export { RecoveryPage as default } from '@/components/recovery/recovery-page';
export const generateMetadata = titled('recovery');
