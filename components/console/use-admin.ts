import useSWR, { mutate, type SWRResponse } from 'swr';
import useSWRInfinite from 'swr/infinite';
import { useReauthentication } from '@/components/reauthentication/reauthentication';
import { type ApiError, asApiError } from '@/lib/browser/request';
import { ADMIN_API as BASE, adminRequest, type Tagged } from './admin-request';
import { reloadKeepingDrafts } from './drafts';

// A fetch may ask for re-authentication, so none starts unless the operator did something.
const ON_DEMAND = {
  revalidateOnFocus: false,
  revalidateOnReconnect: false,
  shouldRetryOnError: false,
  dedupingInterval: 0,
};

/** Calls the admin API, with re-authentication if one is due, and a sign-in if the session has ended. */
export function useTaggedCall(): typeof adminRequest {
  const checked = useReauthentication();
  return <Entry>(...call: Parameters<typeof adminRequest>) =>
    checked(() => adminRequest<Entry>(...call)).catch((error: unknown) => {
      if (asApiError(error).code === 'unauthenticated') reloadKeepingDrafts();
      throw error;
    });
}

export function useAdminCall(): <Result>(method: string, path: string, body?: object) => Promise<Result> {
  const call = useTaggedCall();
  return async <Result>(method: string, path: string, body?: object) =>
    (await call(method, path, body)).entry as Result;
}

/** One entry with its ETag. `reloadAdmin` fetches it again too. */
export function useEntry<Entry>(path: string | null): SWRResponse<Tagged<Entry>, ApiError> {
  const call = useTaggedCall();
  return useSWR<Tagged<Entry>, ApiError>(
    path && `${BASE}${path}?etag`,
    () => call<Entry>('GET', path ?? ''),
    ON_DEMAND,
  );
}

/** After a failure it has no data, so that no page shows an earlier answer as the present one. */
export function useAdmin<Data>(path: string | null): SWRResponse<Data, ApiError> {
  const call = useAdminCall();
  const answer = useSWR<Data, ApiError>(path === null ? null : BASE + path, () => call('GET', path ?? ''), ON_DEMAND);
  return answer.error ? { ...answer, data: undefined } : answer;
}

/** Fetches again what `useAdmin` holds under this path, with any query. */
export async function reloadAdmin(path: string): Promise<void> {
  await mutate((key) => typeof key === 'string' && key.split('?')[0] === BASE + path);
}

export interface Pages<Page> {
  pages?: Page[];
  error?: ApiError;
  /** Absent at the end. */
  more?: () => void;
  reload: () => Promise<unknown>;
}

/** For a list that answers with `next_cursor`. */
export function useAdminPages<Page extends { next_cursor?: string }>(
  path: string,
  query: Record<string, string> = {},
): Pages<Page> {
  const call = useAdminCall();
  const {
    data,
    error,
    setSize,
    mutate: reload,
  } = useSWRInfinite<Page, ApiError>(
    (index, before: Page | null) => {
      if (index > 0 && !before?.next_cursor) return null;
      return `${path}?${new URLSearchParams({ ...query, ...(before?.next_cursor && { cursor: before.next_cursor }) })}`;
    },
    (url: string) => call<Page>('GET', url),
    { ...ON_DEMAND, revalidateFirstPage: false, revalidateOnMount: true, keepPreviousData: true },
  );
  const more = data?.[data.length - 1]?.next_cursor ? () => void setSize((size) => size + 1) : undefined;
  return { pages: data, error, more, reload: () => reload() };
}
