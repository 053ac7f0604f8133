import { type RefObject, useEffect, useState } from 'react';
import { request } from '@/lib/browser/request';
import { COMMON_PASSWORDS_PATH, type CommonPasswords } from '@/lib/shared/common-passwords';

let loading: Promise<string[]> | undefined;

/** The whole list comes to the browser, so that nothing of the password has to leave it. */
function commonPasswords(): Promise<string[]> {
  loading ??= request<CommonPasswords>('GET', COMMON_PASSWORDS_PATH).then(
    ({ passwords }) => passwords,
    // The warning is only advice: the form works without it.
    () => [],
  );
  return loading;
}

/** Whether the input inside `field` holds a very common password. */
export function useCommonPassword(field: RefObject<HTMLElement | null>): boolean {
  const [isCommon, setIsCommon] = useState(false);
  useEffect(() => {
    const input = field.current?.querySelector('input');
    if (!input) return;
    const { form } = input;
    const check = (): void => {
      void commonPasswords().then((list) => setIsCommon(list.includes(input.value.toLowerCase())));
    };
    const clear = (): void => setIsCommon(false);
    // On a slow phone, typing starts before the page's script does.
    if (input.value) check();
    input.addEventListener('input', check);
    form?.addEventListener('reset', clear);
    return () => {
      input.removeEventListener('input', check);
      form?.removeEventListener('reset', clear);
    };
  }, [field]);
  return isCommon;
}
