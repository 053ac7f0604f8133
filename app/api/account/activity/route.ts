export { listActivity as GET } from '@/lib/core/session/device-routes';
