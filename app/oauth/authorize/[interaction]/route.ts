export { resumeAuthorization as GET } from '@/lib/oauth/routes';
