export { showTv as GET } from '@/lib/core/tv/page';
