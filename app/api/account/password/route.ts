export { handle as POST, handle as DELETE } from '@/lib/program/routes/next';
