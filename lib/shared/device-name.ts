/** Device names are product names, the same in every language, but for this one, which pages translate. */
export const UNKNOWN_DEVICE = 'Unknown device';
