export { handle as POST } from '@/lib/program/routes/next';
