export { createWidgetCode as POST } from '@/lib/connect/widget/routes';
