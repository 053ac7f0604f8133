import useSWR, { mutate, type SWRResponse } from 'swr';
import { reloadAccount } from '@/components/shell/use-account';
import { type ApiError, request } from '@/lib/browser/request';
import type { AvailableProvider } from '@/lib/integrations/identity-providers/available';
import type { ActivityView, Devices, PasskeyView } from '@/lib/shared/api-types';

const DEVICES_URL = '/api/sessions';
const PASSKEYS_URL = '/api/passkeys';
const PROVIDERS_URL = '/api/account/providers';
const ACTIVITY_URL = '/api/account/activity';

function useList<Data>(url: string): SWRResponse<Data, ApiError> {
  return useSWR<Data, ApiError>(url, () => request('GET', url), { refreshInterval: 30_000 });
}

export const useDevices = (): SWRResponse<Devices, ApiError> => useList(DEVICES_URL);
export const useActivity = (): SWRResponse<{ activity: ActivityView[] }, ApiError> => useList(ACTIVITY_URL);

export const usePasskeys = (): SWRResponse<{ passkeys: PasskeyView[] }, ApiError> => useList(PASSKEYS_URL);
export const useProviders = (): SWRResponse<{ providers: (AvailableProvider & { linked: boolean })[] }, ApiError> =>
  useList(PROVIDERS_URL);

export async function reloadAccountData(): Promise<void> {
  await Promise.all([
    reloadAccount(),
    ...[DEVICES_URL, ACTIVITY_URL, PASSKEYS_URL, PROVIDERS_URL].map((url) => mutate(url)),
  ]);
}
