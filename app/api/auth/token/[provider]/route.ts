export { exchangeMiniProgramCode as POST } from '@/lib/accounts/providers/mini-program';
