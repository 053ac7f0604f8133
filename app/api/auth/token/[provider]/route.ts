export { exchangeMiniProgramCode as POST } from '@/lib/connect/providers/mini-program';
