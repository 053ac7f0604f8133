export { handle as GET, handle as OPTIONS } from '@/lib/program/routes/next';
