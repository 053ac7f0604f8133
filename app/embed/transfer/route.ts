export { showTransfer as GET } from '@/lib/connect/widget/routes';
