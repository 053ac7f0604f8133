export { handle as GET, handle as POST, handle as OPTIONS } from '@/lib/program/routes/next';
