export { showEmbed as GET } from '@/lib/connect/widget/routes';
