import { unescape } from 'node:querystring';
import basicAuth from 'basic-auth';
import { hashToken, tokenMatches } from '@/lib/platform/base/tokens';
import { Problem } from '@/lib/shared/problem';
import type { App } from './config-schema';
import type { Settings } from './settings';

export function findApp({ config }: Settings, clientId: string | null | undefined): App | undefined {
  return config.apps.find((app) => app.client_id === clientId);
}

export function requireApp(settings: Settings, clientId: string | undefined): App {
  const app = findApp(settings, clientId);
  if (app) return app;
  throw new Problem('invalid_request', 'client_id is not one of the "apps" in scanpass.yaml or the console.', {
    field: 'client_id',
  });
}

export function appAt({ config }: Settings, origin: string): App | undefined {
  return config.apps.find((app) => app.origins.includes(origin));
}

/** An Authorization header, or else the two fields of a form. */
interface ClientCredentials {
  authorization?: string | null;
  client_id?: string | null;
  client_secret?: string | null;
}

/** OAuth wants the parts of Basic form-encoded, which many clients skip. */
const spellingsOf = (part?: string): string[] =>
  part === undefined ? [] : [part, unescape(part.replaceAll('+', ' '))];

/** The app that the credentials prove, and its secret as it was meant. An app with no secret is matched by the empty one. */
export function authenticateClient(
  settings: Settings,
  { authorization, client_id, client_secret }: ClientCredentials,
): { app: App; secret: string } | undefined {
  const basic = authorization ? basicAuth.parse(authorization) : undefined;
  const [ids, secrets] = authorization
    ? [spellingsOf(basic?.name), spellingsOf(basic?.pass)]
    : [[client_id], [client_secret ?? '']];
  const app = ids.map((id) => findApp(settings, id)).find(Boolean);
  if (!app) return undefined;
  const isRight = (given: string): boolean =>
    app.client_secret === undefined
      ? given === ''
      : tokenMatches(given, app.secretIsHashed ? app.client_secret : hashToken(app.client_secret));
  const secret = secrets.find(isRight);
  return secret === undefined ? undefined : { app, secret };
}

/** Why that app could not report a scene's result, if it could not. */
export function whyNoResults(apps: App[], clientId: string): string | undefined {
  const app = apps.find(({ client_id }) => client_id === clientId);
  if (app?.client_secret !== undefined) return undefined;
  return `result_from names "${clientId}", which ${app ? 'has no client_secret to report with' : 'is not an app'}.`;
}
