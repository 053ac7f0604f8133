import useSWR, { mutate, type SWRResponse } from 'swr';
import { useTranslations } from 'use-intl';
import { type ApiError, request } from '@/lib/browser/request';
import type { ActivityView, DeviceView } from '@/lib/shared/wire';

const DEVICES_URL = '/api/sessions';
const ACTIVITY_URL = '/api/account/activity';
const UNITS = [
  ['daysAgo', 86_400],
  ['hoursAgo', 3600],
  ['minutesAgo', 60],
] as const;

function useList<Data>(url: string): SWRResponse<Data, ApiError> {
  return useSWR<Data, ApiError>(url, () => request('GET', url), { refreshInterval: 30_000 });
}

export const useDevices = (): SWRResponse<{ sessions: DeviceView[] }, ApiError> => useList(DEVICES_URL);
export const useActivity = (): SWRResponse<{ activity: ActivityView[] }, ApiError> => useList(ACTIVITY_URL);

export async function reloadAccountData(): Promise<void> {
  await Promise.all([mutate(DEVICES_URL), mutate(ACTIVITY_URL)]);
}

/** "5 minutes ago", from a duration: the browser's own clock plays no part. Old browsers lack Intl's own way. */
export function useTimeAgo(): (seconds: number) => string {
  const t = useTranslations('activity');
  return (seconds) => {
    const unit = UNITS.find(([, length]) => seconds >= length);
    return unit ? t(unit[0], { count: String(Math.floor(seconds / unit[1])) }) : t('justNow');
  };
}
