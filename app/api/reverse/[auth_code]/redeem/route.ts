export { redeemHandover as POST } from '@/lib/reverse/phone-routes';
