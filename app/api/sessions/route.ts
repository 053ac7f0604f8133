export { listDevices as GET, revokeOtherDevices as DELETE } from '@/lib/session/device-routes';
