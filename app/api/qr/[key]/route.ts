export { handle as DELETE, handle as GET, handle as OPTIONS } from '@/lib/runtime/routes/next';
