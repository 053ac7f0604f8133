import { z } from 'zod';
import { withQrImage } from '@/lib/core/qr-codes/qr-image';
import { publicLink } from '@/lib/core/reverse-login/public-scenes';
import { statusOf } from '@/lib/core/reverse-login/scenes';
import { brandOf } from '@/lib/platform/brand/brand';
import { PICTURE_BODY } from '@/lib/platform/brand/routes';
import { validate } from '@/lib/platform/http/body';
import { type Call, queryOf } from '@/lib/platform/http/context';
import { localeOf } from '@/lib/platform/http/locale';
import { type HttpResponse, json } from '@/lib/platform/http/respond';
import { route, type RouteTable } from '@/lib/platform/http/route';
import { languages, messagesIn } from '@/lib/platform/i18n/messages';
import { whyNoResults } from '@/lib/platform/settings/apps';
import type { Scene } from '@/lib/platform/settings/config-schema';
import { sceneName, sceneSchema } from '@/lib/platform/settings/scene-schema';
import type { Settings } from '@/lib/platform/settings/settings';
import { entrySource, sceneStatus } from '@/lib/shared/admin-api-types';
import { fieldError } from '@/lib/shared/faults';
import type { PreviewKit } from '@/lib/shared/i18n/console/preview-kit';
import { invalidFields } from '@/lib/shared/problem';
import { type Change, deleteEntry, entryAnswer, freshSettings, saveEntry, sourceOf } from './console-settings';
import { editorPlaces, keepFormerScene, requireEditorLink, requireSameSafeguards } from './editor-limits';
import { type ConsoleUser, EDITOR } from './guard';

const sceneEntry = z.object({
  name: z.string(),
  ...sceneSchema.shape,
  status: sceneStatus,
  link: z.string().describe("The scene's own page"),
  qr_url: z.string().optional().describe('Of a public scene'),
  ...entrySource.shape,
});
export type SceneEntry = z.infer<typeof sceneEntry>;

const previewKit = z.object({
  locale: z.string(),
  languages: z.array(z.object({ locale: z.string(), name: z.string() })),
  words: z.record(z.string(), z.unknown()),
  brand: z.record(z.string(), z.string()),
  public_url: z.string(),
  qr_image: z.string(),
  result_apps: z.array(z.object({ client_id: z.string(), name: z.string() })),
  editor_callbacks: z.array(z.string()),
});

const newName = z.object({ name: sceneName.max(64, 'may have 64 characters at most') });

function entryOf(settings: Settings, name: string, scene: Scene): SceneEntry {
  return {
    name,
    ...scene,
    status: statusOf(scene),
    link: `${settings.PUBLIC_URL}/scene/${name}`,
    qr_url: scene.sign_in === false ? publicLink(settings, name) : undefined,
    ...sourceOf(settings, 'scenes', name),
  };
}

const entriesOf = (settings: Settings): SceneEntry[] =>
  Object.entries(settings.config.scenes).map(([name, scene]) => entryOf(settings, name, scene));

async function showScene(call: Call): Promise<HttpResponse> {
  const { name = '' } = call.params;
  const settings = await freshSettings(call);
  return entryAnswer(
    settings,
    'scenes',
    name,
    entriesOf(settings).find((entry) => entry.name === name),
  );
}

async function saveScene(call: Call<ConsoleUser, Scene>): Promise<HttpResponse> {
  const { name } = validate(newName, call.params);
  const { callback, sign_in, result_from, confirm, start, end } = call.body;
  const settings = await freshSettings(call);
  if (result_from !== undefined && whyNoResults(settings.config.apps, result_from)) {
    throw invalidFields(fieldError('result_from', 'app_needs_secret'));
  }
  const valueIn = async ({ transaction, before }: Change): Promise<Scene> => {
    if (call.caller.role !== 'admin') {
      requireEditorLink(settings, 'callback', callback, before);
      await requireSameSafeguards(transaction, name, call.body, before);
    }
    return call.body;
  };
  await saveEntry(call, 'scenes', name, valueIn, { callback, sign_in, result_from, confirm, start, end });
  return showScene(call);
}

function showPreviewKit({ services: { settings }, headers, request }: Call): HttpResponse {
  const locale = localeOf(headers, queryOf(request).get('lang') ?? undefined);
  const kit: PreviewKit = {
    locale,
    languages: languages(),
    words: messagesIn(locale),
    brand: brandOf(settings),
    public_url: settings.PUBLIC_URL,
    qr_image: withQrImage({ qr_url: `${settings.PUBLIC_URL}/`, qr_image: '' }, true).qr_image,
    result_apps: settings.config.apps
      .filter((app) => app.client_secret !== undefined)
      .map(({ client_id, name }) => ({ client_id, name })),
    editor_callbacks: editorPlaces(settings),
  };
  return json(kit);
}

export const SCENES_ROUTES = {
  showPreviewKit: route({
    call: 'GET /api/admin/preview',
    summary: "The messages, the brand and the sample QR code of the console's previews",
    action: 'administer',
    guard: EDITOR,
    query: { lang: 'The language of the words' },
    handle: showPreviewKit,
    responses: { 200: previewKit },
  }),
  listScenes: route({
    call: 'GET /api/admin/scenes',
    summary: 'The scenes of scanpass.yaml and of the console',
    action: 'administer',
    guard: EDITOR,
    handle: async (call) => json({ scenes: entriesOf(await freshSettings(call)) }),
    responses: { 200: z.object({ scenes: z.array(sceneEntry) }) },
  }),
  showScene: route({
    call: 'GET /api/admin/scenes/{name}',
    summary: 'Read a scene, with its ETag',
    action: 'administer',
    guard: EDITOR,
    handle: showScene,
    responses: { 200: sceneEntry },
  }),
  saveScene: route({
    call: 'PUT /api/admin/scenes/{name}',
    summary: 'Make or replace a scene',
    retryable: true,
    action: 'administer',
    guard: EDITOR,
    largeBody: PICTURE_BODY,
    body: sceneSchema,
    handle: saveScene,
    responses: { 200: sceneEntry },
  }),
  deleteScene: route({
    call: 'DELETE /api/admin/scenes/{name}',
    summary: 'Delete a scene',
    action: 'administer',
    guard: EDITOR,
    handle: (call) => deleteEntry(call, 'scenes', call.params.name ?? '', keepFormerScene),
    responses: { 204: null },
  }),
} satisfies RouteTable;
