import type { ProviderView } from '@/lib/runtime/admin-api/providers';
import { splitList } from '@/lib/shared/lists';
import type { ProviderType } from '@/lib/shared/provider-types';

export interface ProviderDraft extends Record<
  'id' | 'name' | 'issuer' | 'client_id' | 'client_secret' | 'groups' | 'groups_days' | 'server',
  string
> {
  type: ProviderType;
  /** Empty follows the service's own sign-up. */
  sign_up: string;
  in_app: boolean;
  email: boolean;
}

export function draftOf(provider?: ProviderView): ProviderDraft {
  const {
    type = 'oidc',
    id = type,
    name = '',
    issuer = '',
    client_id = '',
    server = '',
    in_app = false,
    email = true,
    groups = [],
    groups_days = 30,
    sign_up,
  } = provider ?? {};
  return {
    type,
    id,
    name,
    issuer,
    client_id,
    client_secret: '',
    groups: groups.join(', '),
    groups_days: String(groups_days),
    server,
    sign_up: String(sign_up ?? ''),
    in_app,
    email,
  };
}

export const takesServer = (type: ProviderType): boolean => type !== 'oidc' && type !== 'google';

const given = (text: string): string | undefined => text.trim() || undefined;

export function bodyOf({
  type,
  name,
  issuer,
  client_id,
  client_secret,
  groups,
  groups_days,
  server,
  sign_up,
  in_app,
  email,
}: ProviderDraft): object {
  return {
    type,
    name: given(name),
    issuer: type === 'oidc' ? given(issuer) : undefined,
    server: takesServer(type) ? given(server) : undefined,
    client_id,
    client_secret: given(client_secret),
    groups: splitList(groups),
    groups_days: given(groups_days) && Number(groups_days),
    sign_up: sign_up === '' ? undefined : sign_up === 'true',
    in_app: type === 'wechat' && in_app,
    email,
  };
}
