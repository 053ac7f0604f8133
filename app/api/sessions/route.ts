export { handle as GET, handle as DELETE } from '@/lib/program/routes/next';
