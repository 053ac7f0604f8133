import { z } from 'zod';
import { PICTURE_BODY } from '@/lib/platform/brand/routes';
import type { Fields } from '@/lib/platform/console-settings/sealed-fields';
import { THE_BRAND } from '@/lib/platform/console-settings/stored-settings';
import type { Call } from '@/lib/platform/http/context';
import type { HttpResponse } from '@/lib/platform/http/respond';
import { route, type RouteTable } from '@/lib/platform/http/route';
import { brandSchema, serviceBrandSchema } from '@/lib/platform/settings/brand-schema';
import { entrySource } from '@/lib/shared/admin-api-types';
import { type Change, deleteEntry, entryAnswer, freshSettings, saveEntry, sourceOf } from './console-settings';
import { requireEditorLink } from './editor-limits';
import { EDITOR } from './guard';

const brandEntry = z.object({ ...brandSchema.shape, ...entrySource.shape }).partial();
/** Empty while there is no brand. */
export type BrandEntry = z.infer<typeof brandEntry>;

async function showBrand(call: Call): Promise<HttpResponse> {
  const settings = await freshSettings(call);
  const { brand } = settings.config;
  const entry: BrandEntry = brand ? { ...brand, ...sourceOf(settings, 'brand', THE_BRAND) } : {};
  return entryAnswer(settings, 'brand', THE_BRAND, entry);
}

export const BRAND_ROUTES = {
  showBrand: route({
    call: 'GET /api/admin/brand',
    summary: "The service's brand, or {} while it has none",
    action: 'administer',
    guard: EDITOR,
    handle: showBrand,
    responses: { 200: brandEntry },
  }),
  saveBrand: route({
    call: 'PUT /api/admin/brand',
    summary: "Replace the service's brand",
    retryable: true,
    action: 'administer',
    guard: EDITOR,
    largeBody: PICTURE_BODY,
    body: serviceBrandSchema,
    async handle(call) {
      const { name, color, terms_url, privacy_url } = call.body;
      const settings = await freshSettings(call);
      const valueIn = ({ before }: Change): Fields => {
        if (call.caller.role !== 'admin') {
          requireEditorLink(settings, 'terms_url', terms_url, before);
          requireEditorLink(settings, 'privacy_url', privacy_url, before);
        }
        return call.body;
      };
      await saveEntry(call, 'brand', THE_BRAND, valueIn, { name, color, terms_url, privacy_url });
      return showBrand(call);
    },
    responses: { 200: brandEntry },
  }),
  deleteBrand: route({
    call: 'DELETE /api/admin/brand',
    summary: 'Go back to the built-in look',
    action: 'administer',
    guard: EDITOR,
    handle: (call) => deleteEntry(call, 'brand', THE_BRAND),
    responses: { 204: null },
  }),
} satisfies RouteTable;
