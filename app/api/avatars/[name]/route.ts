export { showAvatar as GET } from '@/lib/core/accounts/avatars';
