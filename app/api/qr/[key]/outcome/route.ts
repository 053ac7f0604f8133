export { handle as GET } from '@/lib/runtime/routes/next';
