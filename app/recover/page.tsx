import { titled } from '@/components/shell/page-request';

export { AskPage as default } from '@/components/recovery/ask-page';
export const generateMetadata = titled('recovery');
