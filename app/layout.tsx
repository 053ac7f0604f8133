import type { Metadata, Viewport } from 'next';
import '@/components/styles/index.css';
import '@/components/styles/motion.css';

export { Document as default } from '@/components/shell/document';

export const metadata: Metadata = {
  title: { default: 'Scanpass', template: '%s · Scanpass' },
  robots: { index: false },
  formatDetection: { telephone: false, address: false },
};

export const viewport: Viewport = { colorScheme: 'light dark' };
