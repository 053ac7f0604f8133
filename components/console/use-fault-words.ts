import type { ApiError } from '@/lib/browser/request';
import { faultInWords, REFUSALS } from '@/lib/shared/i18n/console/faults';
import { AdminError } from './admin-request';
import { useLanguage } from './use-language';

interface FaultWords {
  /** For a refusal as a whole. */
  ofError: (error: ApiError) => string;
  /** For the field of this name, if the refusal blames it. */
  ofField: (error: ApiError | undefined, name: string | undefined, label: string) => string | undefined;
}

/** The admin API's refusals, in the console's language. */
export function useFaultWords(): FaultWords {
  const language = useLanguage() === 'en' ? 'en' : 'zh';
  const ofError: FaultWords['ofError'] = (error) => {
    const [first] = error instanceof AdminError ? error.errors : [];
    if (first) return faultInWords(language, first.path, first);
    return language === 'en' ? error.message : (REFUSALS[error.code] ?? error.message);
  };
  const ofField: FaultWords['ofField'] = (error, name, label) => {
    if (!(error instanceof AdminError) || name === undefined) return undefined;
    const fault = error.errors.find(({ path }) => path === name || path.startsWith(`${name}.`));
    if (!fault) return error.errors.length === 0 && error.field === name ? ofError(error) : undefined;
    const index = /\.(\d+)$/.exec(fault.path)?.[1];
    return faultInWords(language, label, fault, index === undefined ? undefined : Number(index) + 1);
  };
  return { ofError, ofField };
}
