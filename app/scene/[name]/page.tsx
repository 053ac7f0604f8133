import { titled } from '@/components/shell/page-request';

export { ScenePage as default } from '@/components/reverse/scene-page';
export const generateMetadata = titled('scene');
