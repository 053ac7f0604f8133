export { AuditLog as default } from '@/components/console/audit/audit-log';
