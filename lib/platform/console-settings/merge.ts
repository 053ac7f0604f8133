// What the console makes passes the same schemas as scanpass.yaml, and joins it in `settings.config`, so no other code
// knows the difference. On a clash the file wins.

import { z } from 'zod';
import { errorOf, FOR_FAULTS } from '@/lib/platform/base/schema-faults';
import { hashToken } from '@/lib/platform/base/tokens';
import { whyNoResults } from '@/lib/platform/settings/apps';
import { brandSchema } from '@/lib/platform/settings/brand-schema';
import { type App, appSchema, type Config, providerSchema } from '@/lib/platform/settings/config-schema';
import { sceneSchema } from '@/lib/platform/settings/scene-schema';
import {
  bySetting,
  SERVICE_SETTINGS,
  type ServiceValues,
  serviceValues,
} from '@/lib/platform/settings/service-settings';
import type { Settings } from '@/lib/platform/settings/settings';
import { webhookSchema } from '@/lib/platform/settings/webhook-schema';
import type { StoredWarning } from '@/lib/shared/admin-api-types';
import type { OpenedRow } from './sealed-fields';

export type Kind = StoredWarning['kind'];

export const NOUNS: Record<Kind, string> = {
  apps: 'app',
  scenes: 'scene',
  brand: 'brand',
  providers: 'provider',
  webhooks: 'webhook',
  settings: 'setting',
};

/** The file's webhooks have no id of their own, so they go by this and their place in the list. */
export const FILE_WEBHOOK = 'file:';

type Declared = Pick<Settings, 'declared' | 'fromEnvironment'>;

export function isDeclared({ declared, fromEnvironment }: Declared, kind: Kind, name: string): boolean {
  switch (kind) {
    case 'apps':
      return declared.apps.some(({ client_id }) => client_id === name);
    case 'scenes':
      return Object.hasOwn(declared.scenes, name);
    case 'brand':
      return declared.brand !== undefined;
    case 'providers':
      return declared.providers.some(({ id }) => id === name);
    case 'webhooks':
      return name.startsWith(FILE_WEBHOOK);
    case 'settings':
      return SERVICE_SETTINGS.some((one) => one.name === name && fromEnvironment[one.variable] !== undefined);
  }
}

function unreadable(kind: Kind, { name, fields, seal }: OpenedRow, issue?: z.core.$ZodIssue): StoredWarning {
  const entry = kind === 'brand' ? 'brand' : `${NOUNS[kind]} "${name}"`;
  const error = issue && errorOf(issue);
  const why = fields === undefined ? 'it is not JSON' : `${error?.path} ${error?.message}`.trim();
  const cause =
    seal === 'lost'
      ? 'SECRET does not open its secret. Add the former value to SECRET, or save it anew.'
      : `this release cannot read it (${why}). If a newer release stored it, upgrade. Otherwise save it anew.`;
  return { kind, name, text: `The console's ${entry} is not in use, because ${cause}`, unreadable: true };
}

/** The first app that has an origin under `gate` guards it. */
function gateClashes(apps: App[], settings: Declared): StoredWarning[] {
  return apps.flatMap(({ client_id: name, gate }) =>
    gate.flatMap((origin) => {
      const first = apps.find((app) => app.gate.includes(origin))?.client_id ?? name;
      if (first === name) return [];
      const place = isDeclared(settings, 'apps', first) ? 'scanpass.yaml' : 'the console';
      const text = `The console's app "${name}" does not guard ${origin}, because the app "${first}" in ${place} does, with its own "allow". Take that origin out of one of them.`;
      return { kind: 'apps', name, text };
    }),
  );
}

/** A scene of the file may name an app of the console, so this cannot be told from the file alone. */
function missingReporters({ scenes, apps }: Config): StoredWarning[] {
  return Object.entries(scenes).flatMap(([name, { result_from }]) => {
    const why = result_from === undefined ? undefined : whyNoResults(apps, result_from);
    return why ? { kind: 'scenes', name, text: `The scene "${name}" will get no result: ${why}` } : [];
  });
}

const serviceSetting = z.strictObject(bySetting('name', ({ schema }) => schema.optional()));

type Merged = Pick<Settings, 'config' | 'storedWarnings' | 'storedStamps'> & ServiceValues;

/** An entry that cannot be read is left out, and stays stored. */
export function merge(settings: Declared & Pick<Settings, 'PUBLIC_URL'>, rows: OpenedRow[]): Merged {
  const { declared, fromEnvironment } = settings;
  const warnings: StoredWarning[] = [];
  const usable = <Entry>(kind: Kind, schema: z.ZodType<Entry>): [string, Entry][] =>
    rows.flatMap((row) => {
      if (row.kind !== kind || isDeclared(settings, kind, row.name)) return [];
      const result = schema.safeParse(row.fields, FOR_FAULTS);
      if (result.success && row.seal !== 'lost') return [[row.name, result.data] as [string, Entry]];
      warnings.push(unreadable(kind, row, result.error?.issues[0]));
      return [];
    });
  const registrations = new Map(
    rows.filter(({ kind }) => kind === 'app_generations').map((row) => [row.name, row.stamp]),
  );
  const stored = usable('apps', appSchema).map(([, app]) => ({ ...app, secretIsHashed: true }));
  const config = {
    ...declared,
    apps: [...declared.apps, ...stored].map((app) => ({
      ...app,
      registration: registrations.get(hashToken(app.client_id)),
    })),
    scenes: { ...declared.scenes, ...Object.fromEntries(usable('scenes', sceneSchema)) },
    brand: declared.brand ?? usable('brand', brandSchema)[0]?.[1],
    providers: [...declared.providers, ...usable('providers', providerSchema).map(([, provider]) => provider)],
    webhooks: [...declared.webhooks, ...usable('webhooks', webhookSchema).map(([id, webhook]) => ({ ...webhook, id }))],
  };
  const chosen = Object.fromEntries(usable('settings', serviceSetting));
  return {
    config,
    ...serviceValues(({ variable, name }) => fromEnvironment[variable] ?? chosen[name]?.[name], settings.PUBLIC_URL),
    storedWarnings: [...warnings, ...gateClashes(config.apps, settings), ...missingReporters(config)],
    storedStamps: new Map(rows.map(({ kind, name, stamp }) => [`${kind}/${name}`, stamp])),
  };
}
