export { showTv as GET } from '@/lib/tv/page';
