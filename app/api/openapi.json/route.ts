export { showOpenApi as GET } from '@/lib/openapi/document';
