export { showTransfer as GET } from '@/lib/widget/routes';
