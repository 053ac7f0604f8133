import { z } from 'zod';
import { deleteKey, listKeys, rotateKey } from '@/lib/core/signing-keys/key-rotation';
import type { Call } from '@/lib/platform/http/context';
import { type HttpResponse, json, noContent } from '@/lib/platform/http/respond';
import { route, type RouteTable } from '@/lib/platform/http/route';
import { key } from '@/lib/shared/delivery-api-types';
import { ADMIN } from './guard';

const keysAnswer = z.object({ keys: z.array(key) });

const showKeys = async ({ services }: Call): Promise<HttpResponse> => json({ keys: await listKeys(services) });

export const KEYS_ROUTES = {
  listKeys: route({
    call: 'GET /api/admin/keys',
    summary: 'List the signing keys',
    action: 'administer',
    guard: ADMIN,
    handle: showKeys,
    responses: { 200: keysAnswer },
  }),
  rotateKeys: route({
    call: 'POST /api/admin/keys/rotate',
    summary: 'Sign with the next key',
    action: 'administer',
    guard: ADMIN,
    body: z.object({ now: z.boolean().optional(), leaked: z.boolean().optional() }),
    async handle(call) {
      await rotateKey(call.services, call.caller, call.body);
      return showKeys(call);
    },
    responses: { 200: keysAnswer },
  }),
  deleteKey: route({
    call: 'DELETE /api/admin/keys/{kid}',
    summary: 'Delete one key at once',
    action: 'administer',
    guard: ADMIN,
    async handle({ services, caller, params }) {
      await deleteKey(services, caller, params.kid ?? '');
      return noContent();
    },
    responses: { 204: null },
  }),
} satisfies RouteTable;
