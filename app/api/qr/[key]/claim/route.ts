export { claimLogin as POST } from '@/lib/login/claim-route';
export { preflight as OPTIONS } from '@/lib/http/cors';
