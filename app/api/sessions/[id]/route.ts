export { revokeDevice as DELETE } from '@/lib/session/device-routes';
