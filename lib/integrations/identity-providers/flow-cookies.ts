// Each sign-in under way has a sealed cookie of its own, so that two in one browser leave each other alone.

import { parse } from 'cookie';
import { isRecent } from '@/lib/platform/base/clock';
import { seal, unseal } from '@/lib/platform/base/seals';
import { hashToken } from '@/lib/platform/base/tokens';
import type { RequestContext } from '@/lib/platform/http/context';
import { ownCookieName, setCookie } from '@/lib/platform/http/cookies';
import type { FlowRequest } from './intents';

const PREFIX = 'scanpass_flow_';
const FLOW_SECONDS = 15 * 60;
/** For all flows together: room for five or so, and well within the 8 KB that nginx allows a header. */
const MAX_COOKIE_BYTES = 5000;

export interface Flow extends FlowRequest {
  provider: string;
  /** What the provider hands back. */
  state: string;
  /** What next-auth needs to finish: its state, nonce and PKCE verifier. */
  checks: Record<string, string>;
  asksForEmail?: boolean;
  startedAt: number;
}

interface FlowCookie {
  name: string;
  bytes: number;
  /** Undefined when it is too old, or not ours. */
  flow?: Flow;
}

/** A browser accepts a `__Host-` cookie only for the whole site. */
const pathOf = (name: string): string => (name.startsWith(PREFIX) ? '/api/auth' : '/');

async function currentFlow(sealed: string, secrets: string[]): Promise<Flow | undefined> {
  const flow = (await unseal<{ flow: Flow }>(sealed, secrets))?.data.flow;
  return flow && isRecent(flow.startedAt, FLOW_SECONDS * 1000) ? flow : undefined;
}

/** The newest first. */
async function flowCookies(context: RequestContext): Promise<FlowCookie[]> {
  const { headers, services } = context;
  const sent = Object.entries(parse(headers.get('cookie') ?? '')).filter(([name]) =>
    name.startsWith(ownCookieName(context, PREFIX)),
  );
  const cookies = await Promise.all(
    sent.map(async ([name, value = '']) => ({
      name,
      bytes: name.length + value.length,
      flow: await currentFlow(value, services.settings.SECRET),
    })),
  );
  return cookies.sort((a, b) => (b.flow?.startedAt ?? 0) - (a.flow?.startedAt ?? 0));
}

/** Gives the browser this flow, and takes away the oldest ones for which there is no more room. */
export async function keepFlow(context: RequestContext, flow: Flow): Promise<void> {
  const name = ownCookieName(context, PREFIX + hashToken(flow.state).slice(0, 8));
  const sealed = await seal({ flow }, context.services.settings.SECRET);
  setCookie(context, name, sealed, FLOW_SECONDS, pathOf(name));
  let bytes = name.length + sealed.length;
  for (const earlier of await flowCookies(context)) {
    bytes += earlier.bytes;
    // Only a name of our own making is sure to be fit for a header.
    const isSpare = (!earlier.flow || bytes > MAX_COOKIE_BYTES) && /^[\w-]+$/.test(earlier.name);
    if (isSpare) setCookie(context, earlier.name, '', 0, pathOf(earlier.name));
  }
}

/** This browser's flows with one provider, the newest first. A finished one stays, for a repeated callback. */
export async function flowsWith(context: RequestContext, provider: string): Promise<Flow[]> {
  return (await flowCookies(context)).flatMap(({ flow }) => (flow?.provider === provider ? [flow] : []));
}
