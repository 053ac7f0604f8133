// What keyboards and password managers need to know about these fields.

export const USERNAME_INPUT = {
  name: 'username',
  required: true,
  autoComplete: 'username',
  autoCapitalize: 'none',
  autoCorrect: 'off',
  spellCheck: false,
};

export const CURRENT_PASSWORD_INPUT = { type: 'password', autoComplete: 'current-password', required: true };

export const NEW_PASSWORD_INPUT = { type: 'password', autoComplete: 'new-password', required: true };
