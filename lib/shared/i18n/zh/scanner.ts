import type { scannerWords as english } from '../en/scanner';

export const scannerWords: typeof english = {
  scanner: {
    open: '扫一扫',
  },
};
