export { handle as DELETE } from '@/lib/program/routes/next';
