export { showEmbed as GET } from '@/lib/widget/routes';
