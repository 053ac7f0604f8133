export { showSighting as GET } from '@/lib/program/operations/doctor-route';
