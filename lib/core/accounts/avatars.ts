import { hash } from 'node:crypto';
import { randomToken } from '@/lib/platform/base/tokens';
import type { Database } from '@/lib/platform/db/tables';
import type { Call } from '@/lib/platform/http/context';
import { content, type HttpResponse } from '@/lib/platform/http/respond';
import { formatOf } from '@/lib/platform/settings/picture-format';
import { Problem } from '@/lib/shared/problem';

const AVATARS_PATH = '/api/avatars/';

export function generatedAvatar(): string {
  return `${AVATARS_PATH}${randomToken(9)}.svg`;
}

function parsePicture(dataUrl: string): { media_type: string; base64: string } {
  const [, media_type = '', base64 = ''] = /^data:(image\/\w+);base64,([\w+/]+=*)$/.exec(dataUrl) ?? [];
  if (formatOf(Buffer.from(base64, 'base64'))?.mediaType === media_type) return { media_type, base64 };
  const detail = 'avatar must be "generated", or a base64 data URL of a PNG, JPEG or WebP picture.';
  throw new Problem('invalid_request', detail, { field: 'avatar' });
}

/** Stores an uploaded picture, or draws a new pattern. Returns the avatar's path. Call it in a transaction. */
export async function replaceAvatar(db: Database, userId: string, choice: string): Promise<string> {
  const picture = choice === 'generated' ? undefined : { id: randomToken(), user_id: userId, ...parsePicture(choice) };
  await db.deleteFrom('pictures').where('user_id', '=', userId).execute();
  if (!picture) return generatedAvatar();
  await db.insertInto('pictures').values(picture).execute();
  return AVATARS_PATH + picture.id;
}

function image(body: HttpResponse['body'], mediaType: string): HttpResponse {
  const answer = content(mediaType, body);
  // Every new avatar gets a new name.
  answer.headers['cache-control'] = 'private, max-age=31536000, immutable';
  return answer;
}

export async function showAvatar({ params: { name = '' }, services }: Call): Promise<HttpResponse> {
  if (name.endsWith('.svg')) return image(drawIdenticon(name), 'image/svg+xml');
  const picture = await services.db.selectFrom('pictures').selectAll().where('id', '=', name).executeTakeFirst();
  if (!picture) throw new Problem('not_found', 'There is no avatar with that name.');
  return image(Buffer.from(picture.base64, 'base64'), picture.media_type);
}

const CELLS = 5;

/** A mirrored pattern of rounded squares. The same seed always draws the same picture. */
function drawIdenticon(seed: string): string {
  const digest = hash('sha256', seed, 'buffer');
  const hue = digest.readUInt16BE(0) % 360;
  const squares: string[] = [];
  for (let row = 0; row < CELLS; row++) {
    for (let column = 0; column < CELLS; column++) {
      const mirrored = Math.min(column, CELLS - 1 - column);
      if (digest.readUInt8(2 + row * 3 + mirrored) % 5 < 2) continue;
      squares.push(`<rect x="${20 + column * 12}" y="${20 + row * 12}" width="11" height="11" rx="3"/>`);
    }
  }
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 99 99">` +
    `<rect width="99" height="99" fill="hsl(${hue},70%,90%)"/><g fill="hsl(${hue},60%,38%)">${squares.join('')}</g></svg>`
  );
}
