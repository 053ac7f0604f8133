export { revokeDevice as DELETE } from '@/lib/core/session/device-routes';
