import type { Viewport } from 'next';

export { Document as default } from '@/components/shell/document';
export { brandMetadata as generateMetadata } from '@/components/shell/page-brand';

export const viewport: Viewport = { colorScheme: 'light dark' };
