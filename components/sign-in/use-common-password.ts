import { type ComponentProps, type SyntheticEvent, useEffect, useState } from 'react';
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

interface CommonPasswordWatch {
  isCommon: boolean;
  handlers: Pick<ComponentProps<'input'>, 'onFocus' | 'onInput' | 'onBlur'>;
}

/** Tells whether the input that has the `handlers` holds a very common password. */
export function useCommonPassword(): CommonPasswordWatch {
  const [culprit, setCulprit] = useState<HTMLInputElement>();
  useEffect(() => {
    const clear = (): void => setCulprit(undefined);
    const form = culprit?.form;
    form?.addEventListener('reset', clear);
    return () => form?.removeEventListener('reset', clear);
  }, [culprit]);

  const check = ({ currentTarget: input }: SyntheticEvent<HTMLInputElement>): void => {
    void commonPasswords().then((list) => setCulprit(list.includes(input.value.toLowerCase()) ? input : undefined));
  };
  // On blur too, for what was typed before the page's script ran.
  return { isCommon: culprit !== undefined, handlers: { onFocus: check, onInput: check, onBlur: check } };
}
