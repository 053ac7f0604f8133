export { createWidgetCode as POST } from '@/lib/widget/routes';
