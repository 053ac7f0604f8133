import type { ServiceSettings } from '@/lib/platform/settings/service-settings';
import { fieldError } from '@/lib/shared/faults';
import { AdminError } from '../admin-request';

export const SERVER_FIELDS = ['host', 'port', 'username', 'password'] as const;

type ServerDraft = Record<(typeof SERVER_FIELDS)[number], string>;

const TLS_PORT = '465';

/** Not every browser parses the host of a scheme that it does not know. */
function partsOf(smtpUrl: string): URL {
  return new URL(smtpUrl.replace(/^\w+/, 'ftp'));
}

export function serverDraft(settings?: ServiceSettings): ServerDraft {
  const { smtp_url } = settings ?? {};
  const server = smtp_url ? partsOf(smtp_url) : undefined;
  const port = server?.port || (smtp_url?.startsWith('smtps:') ? TLS_PORT : '587');
  return {
    host: server?.hostname ?? '',
    port,
    username: decodeURIComponent(server?.username ?? ''),
    password: '',
  };
}

/** Undefined if no part of it has changed. */
export function smtpUrlOf(
  changes: Partial<ServerDraft>,
  draft: Partial<ServerDraft>,
  before?: ServiceSettings,
): string | null | undefined {
  if (!SERVER_FIELDS.some((name) => name in changes)) return undefined;
  const { host = '', port, password = '' } = draft;
  const username = draft.username?.trim();
  // Neither could be stored without the part that it belongs to.
  if (host.trim() === '') {
    if (changes.username || password) throw new AdminError({ errors: [fieldError('smtp_url', 'required')] });
    return null;
  }
  if (password && !username) throw new AdminError({ errors: [fieldError('username', 'required')] });
  if (before?.has_smtp_password && username && !password) {
    throw new AdminError({ errors: [fieldError('password', 'password_needed_again')] });
  }
  const former = before?.smtp_url ?? undefined;
  const usesTls = changes.port === undefined && former ? former.startsWith('smtps:') : port === TLS_PORT;
  const userInfo = username && `${encodeURIComponent(username)}:${encodeURIComponent(password)}@`;
  return `${usesTls ? 'smtps' : 'smtp'}://${userInfo}${host.trim()}:${port}${former ? partsOf(former).search : ''}`;
}
