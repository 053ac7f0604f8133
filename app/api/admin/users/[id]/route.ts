export { handle as GET, handle as PATCH, handle as DELETE } from '@/lib/program/routes/next';
