export { claimLogin as POST } from '@/lib/core/login/claim-route';
export { preflight as OPTIONS } from '@/lib/platform/http/cors';
