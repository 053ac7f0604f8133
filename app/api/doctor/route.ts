export { showSighting as GET } from '@/lib/operations/doctor-route';
