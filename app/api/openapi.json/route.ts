export { showOpenApi as GET } from '@/lib/program/openapi/document';
