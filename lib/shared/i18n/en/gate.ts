export const gateWords = {
  gate: {},
};
