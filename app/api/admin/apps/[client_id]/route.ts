export { handle as PUT, handle as DELETE } from '@/lib/program/routes/next';
