export { DELETE, GET, OPTIONS, PATCH, POST, PUT } from '@/lib/runtime/routes/next';
