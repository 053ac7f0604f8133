export { endSession as GET, endSession as POST } from '@/lib/connect/oauth/logout';
