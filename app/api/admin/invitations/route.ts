export { handle as GET, handle as POST } from '@/lib/program/routes/next';
