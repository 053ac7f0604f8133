export { handle as POST } from '@/lib/runtime/routes/next';
