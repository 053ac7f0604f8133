import { accountWords } from './account';
import { gateWords } from './gate';
import { generalWords } from './general';
import { mailWords } from './mail';
import { phoneWords } from './phone';
import { scannerWords } from './scanner';
import { screenWords } from './screen';
import { signInWords } from './sign-in';

export const zh = {
  ...generalWords,
  ...screenWords,
  ...phoneWords,
  ...signInWords,
  ...accountWords,
  ...scannerWords,
  ...mailWords,
  ...gateWords,
};
