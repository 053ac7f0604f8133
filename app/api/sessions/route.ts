export { listDevices as GET, revokeOtherDevices as DELETE } from '@/lib/core/session/device-routes';
