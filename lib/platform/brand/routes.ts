import { z } from 'zod';
import { applyStored } from '@/lib/platform/console-settings/stored-settings';
import { validate } from '@/lib/platform/http/body';
import type { LargeBody } from '@/lib/platform/http/bounds';
import { type Call, queryOf } from '@/lib/platform/http/context';
import { content, type HttpResponse } from '@/lib/platform/http/respond';
import { route, type RouteTable } from '@/lib/platform/http/route';
import { bytesOf } from '@/lib/platform/settings/picture-schema';
import { accentCss } from '@/lib/shared/accent';
import { PICTURE_LIMITS } from '@/lib/shared/picture-limits';
import { Problem } from '@/lib/shared/problem';
import { findPicture, mediaTypeOf, PICTURES_PATH } from './pictures';

/** For the operator's routes whose body may carry pictures. */
export const PICTURE_BODY: LargeBody = { bytes: 1536 * 1024, texts: Object.keys(PICTURE_LIMITS) };

function cached(answer: HttpResponse, rule: string): HttpResponse {
  answer.headers['cache-control'] = `public, ${rule}`;
  return answer;
}

async function showPicture({ params, services: { db, settings } }: Call): Promise<HttpResponse> {
  const path = PICTURES_PATH + params.name;
  // The page that asks may come from a node that heard of a new picture first.
  if (!findPicture(settings.config, path)) await applyStored(db, settings);
  const picture = findPicture(settings.config, path);
  if (!picture) throw new Problem('not_found', 'No brand or scene has a picture of that name.');
  return cached(content(mediaTypeOf(picture), new Uint8Array(bytesOf(picture))), 'max-age=31536000, immutable');
}

const colorsQuery = z.object({
  accent: z.string().regex(/^[\da-f]{6}$/, 'must be six hexadecimal digits'),
  theme: z.enum(['light', 'dark', 'auto'], 'must be light, dark or auto'),
});

function showColors({ request }: Call): HttpResponse {
  const { accent, theme } = validate(colorsQuery, Object.fromEntries(queryOf(request)));
  // For a day only, because another release may have other palettes.
  return cached(content('text/css; charset=utf-8', accentCss(`#${accent}`, theme)), 'max-age=86400');
}

export const PICTURE_ROUTES = {
  showPicture: route({
    call: 'GET /api/brand/pictures/{name}',
    summary: 'A picture of a brand or a scene, by the hash of its content',
    action: 'none',
    handle: showPicture,
    responses: { 200: 'image/*' },
  }),
  showColors: route({
    call: 'GET /api/brand/colors',
    summary: 'The stylesheet for an accent colour',
    action: 'none',
    query: { accent: 'Six hexadecimal digits', theme: 'light, dark or auto' },
    handle: showColors,
    responses: { 200: 'text/css' },
  }),
} satisfies RouteTable;
