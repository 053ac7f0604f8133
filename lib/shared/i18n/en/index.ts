import { accountWords } from './account';
import { gateWords } from './gate';
import { generalWords } from './general';
import { mailWords } from './mail';
import { phoneWords } from './phone';
import { scannerWords } from './scanner';
import { screenWords } from './screen';
import { signInWords } from './sign-in';

// No `plural` in any of these: it needs Intl.PluralRules, which Safari 12 lacks.
export const en = {
  ...generalWords,
  ...screenWords,
  ...phoneWords,
  ...signInWords,
  ...accountWords,
  ...scannerWords,
  ...mailWords,
  ...gateWords,
};

export type Messages = typeof en;
