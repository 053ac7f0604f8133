import type { AppView } from '@/lib/shared/admin-api-types';
import { presetFields, type PresetName, PRESETS } from '@/lib/shared/app-presets';
import type { BrandBody } from '@/lib/shared/brand';
import { splitList } from '@/lib/shared/lists';
import { COMMA_LIST, type ListFormat, type ListFormats } from '@/lib/shared/merge-drafts';

export type AppKind = 'gate' | 'openid' | 'widget' | 'device' | PresetName;

/** Lists and numbers are text, as they are typed. */
export interface AppDraft {
  /** These two are only for a new app, whose other fields follow from them. */
  kind?: AppKind;
  url: string;
  /** Empty for a new app that takes the one suggested. */
  client_id: string;
  name: string;
  allow: string;
  redirect_uris: string;
  gate: string;
  origins: string;
  post_logout_redirect_uris: string;
  backchannel_logout_uri: string;
  networks: string;
  add_scopes: string;
  max_devices: string;
  idle_days: string;
  device_grant: boolean;
  confidential: boolean;
  new_secret: boolean;
  proximity: boolean;
  reverse: boolean;
  dpop: boolean;
  brand?: BrandBody;
}

export const isPreset = (kind: string | undefined): kind is PresetName => kind !== undefined && kind in PRESETS;

export function draftOf(app?: AppView): AppDraft {
  return {
    url: '',
    client_id: app?.client_id ?? '',
    name: app?.name ?? '',
    allow: app?.allow?.join(', ') ?? '',
    redirect_uris: app?.redirect_uris.join('\n') ?? '',
    gate: app?.gate.join('\n') ?? '',
    origins: app?.origins.join('\n') ?? '',
    post_logout_redirect_uris: app?.post_logout_redirect_uris.join('\n') ?? '',
    backchannel_logout_uri: app?.backchannel_logout_uri ?? '',
    networks: app?.networks?.join('\n') ?? '',
    add_scopes: app?.add_scopes.join(', ') ?? '',
    max_devices: String(app?.max_devices ?? ''),
    idle_days: String(app?.idle_days ?? ''),
    device_grant: app?.device_grant ?? false,
    confidential: app?.has_secret ?? true,
    new_secret: false,
    proximity: app?.proximity === 'required',
    reverse: app?.reverse ?? false,
    dpop: app?.dpop === 'required',
    brand: app?.brand,
  };
}

/** A client id that suits a name. One with no Latin letters gets its kind. */
export const idFor = (name: string, kind: string = 'app'): string =>
  name
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '-')
    .replace(/^-|-$/g, '') || kind;

export function startOf(kind: AppKind): AppDraft {
  const name = isPreset(kind) && kind !== 'nextjs' ? PRESETS[kind].name : '';
  const isDevice = kind === 'device';
  return {
    ...draftOf(),
    kind,
    name,
    device_grant: isDevice,
    confidential: !isDevice && kind !== 'gate',
  };
}

export function isOnlyAKind(draft: AppDraft): boolean {
  return Boolean(draft.kind && JSON.stringify(draft) === JSON.stringify(startOf(draft.kind)));
}

export function withUrl(preset: PresetName, url: string): Partial<AppDraft> {
  const {
    redirect_uris,
    post_logout_redirect_uris = [],
    backchannel_logout_uri = '',
    idle_days,
  } = presetFields(preset, url);
  return {
    url,
    redirect_uris: redirect_uris.join('\n'),
    post_logout_redirect_uris: post_logout_redirect_uris.join('\n'),
    backchannel_logout_uri,
    ...(idle_days && { idle_days: String(idle_days) }),
  };
}

const linesOf = (text: string): string[] => text.split(/\s+/).filter(Boolean);
const scopesOf = (text: string): string[] => splitList(text).flatMap(linesOf);
const numberOf = (text: string): number | undefined => (text === '' ? undefined : Number(text));
const unlessEmpty = (list: string[]): string[] | undefined => (list.length > 0 ? list : undefined);

const LINES: ListFormat = { split: linesOf, separator: '\n' };

export const LISTS: ListFormats<AppDraft> = {
  allow: { ...COMMA_LIST, emptyMeansAll: true },
  redirect_uris: LINES,
  gate: LINES,
  origins: LINES,
  post_logout_redirect_uris: LINES,
  networks: { ...LINES, split: splitList, emptyMeansAll: true },
  add_scopes: { ...COMMA_LIST, split: scopesOf },
};

/** The body of `PUT apps/{client_id}`. */
export function bodyOf(draft: AppDraft, before: AppView | undefined): object {
  const { device_grant, reverse, brand, confidential } = draft;
  return {
    name: draft.name.trim() || undefined,
    allow: unlessEmpty(splitList(draft.allow)),
    redirect_uris: linesOf(draft.redirect_uris),
    gate: linesOf(draft.gate),
    origins: linesOf(draft.origins),
    post_logout_redirect_uris: linesOf(draft.post_logout_redirect_uris),
    backchannel_logout_uri: draft.backchannel_logout_uri.trim() || undefined,
    networks: unlessEmpty(splitList(draft.networks)),
    proximity: draft.proximity ? 'required' : undefined,
    add_scopes: scopesOf(draft.add_scopes),
    max_devices: numberOf(draft.max_devices),
    idle_days: numberOf(draft.idle_days),
    dpop: draft.dpop ? 'required' : undefined,
    device_grant,
    reverse,
    brand,
    client_secret: confidential ? undefined : null,
    new_secret: confidential && (!before?.has_secret || draft.new_secret),
  };
}
