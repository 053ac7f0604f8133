export { listActivity as GET } from '@/lib/session/device-routes';
