import { rememberLanguage } from '@/lib/shared/i18n/languages';
import { element, onAction } from '../vanilla-ui/mount';
import { listenToRemote } from '../vanilla-ui/remote';
import { closeOnBack } from './sheet-history';

export interface LanguagePicker {
  isOpen: () => boolean;
}

/** Call it before anything else listens to the remote control: while it is open, it keeps the keys to itself. */
export function mountLanguagePicker(onChosen: () => void): LanguagePicker {
  const sheet = document.createElement('div');
  sheet.className = 'sheet';
  sheet.setAttribute('role', 'dialog');
  sheet.setAttribute('aria-labelledby', 'language-title');
  const isOpen = (): boolean => sheet.parentNode !== null;
  let onClosed: (() => void) | undefined;

  const open = (): void => {
    sheet.innerHTML = element('language-sheet').innerHTML;
    document.body.appendChild(sheet);
    sheet.querySelector<HTMLElement>('[aria-current=true]')?.focus();
    onClosed = closeOnBack(close);
  };
  const close = (): boolean => {
    if (!isOpen()) return false;
    sheet.remove();
    element('language').focus();
    onClosed?.();
    return true;
  };

  onAction(sheet, (locale) => {
    close();
    rememberLanguage(locale);
    if (locale !== document.documentElement.lang) onChosen();
  });
  // On the page, because a change of language replaces the button.
  element('page').addEventListener('click', ({ target }) => ((target as Element).id === 'language' ? open() : close()));

  let wasOpen = false;
  document.addEventListener('keydown', () => (wasOpen = isOpen()));
  listenToRemote({ layer: () => sheet, back: close });
  document.addEventListener('keydown', (event) => wasOpen && event.stopImmediatePropagation());
  return { isOpen };
}
