export { claimLogin as POST } from '@/lib/login/screen-routes';
