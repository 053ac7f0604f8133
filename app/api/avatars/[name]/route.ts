export { showAvatar as GET } from '@/lib/accounts/avatars';
