import type { Viewport } from 'next';
import '@/components/styles/index.css';
import '@/components/styles/motion.css';

export { Document as default } from '@/components/shell/document';
export { brandMetadata as generateMetadata } from '@/components/shell/page-brand';

export const viewport: Viewport = { colorScheme: 'light dark' };
