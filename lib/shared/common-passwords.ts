/** The build writes this file, and a field for a new password fetches it. */
export const COMMON_PASSWORDS_PATH = '/assets/common-passwords.json';

export interface CommonPasswords {
  /** The source of the list, and the notice that it asks to be kept. */
  notice: string;
  /** In lower case. */
  passwords: string[];
}
