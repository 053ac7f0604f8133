export { redeemHandover as POST } from '@/lib/core/reverse/phone-routes';
