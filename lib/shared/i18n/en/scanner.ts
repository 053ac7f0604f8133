export const scannerWords = {
  scanner: {
    open: 'Scan a code',
  },
};
