export { resumeAuthorization as GET } from '@/lib/connect/oauth/routes';
