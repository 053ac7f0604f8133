// What a page that renders on the server knows of its request.

import type { Metadata } from 'next';
import { headers } from 'next/headers';
import { redirect } from 'next/navigation';
import { cache } from 'react';
import type { FormRefusal } from '@/components/ui/use-action';
import { findSession } from '@/lib/core/session/authentication/authenticate';
import { type Session } from '@/lib/core/session/sessions';
import { sessionView } from '@/lib/core/session/view';
import { contextFrom, type RequestContext } from '@/lib/platform/http/context';
import { localeOf } from '@/lib/platform/http/locale';
import { withReturn } from '@/lib/platform/http/page-links';
import { allowedRedirect } from '@/lib/platform/http/redirects';
import { messagesIn } from '@/lib/platform/i18n/messages';
import { getServices } from '@/lib/platform/services/services';
import type { SessionView } from '@/lib/shared/api-types';
import type { Messages } from '@/lib/shared/i18n/en/index';
import { can } from '@/lib/shared/permissions';
import type { ProblemCode } from '@/lib/shared/problem';
import { PROBLEMS } from '@/lib/shared/problem';

type Query = Record<string, string | string[] | undefined>;

export interface PageProps<Params = unknown> {
  params: Promise<Params>;
  searchParams: Promise<Query>;
}

export const pageContext = cache(async (): Promise<RequestContext> => {
  // Headers first: asking for them is what tells Next not to render the page at build time.
  const requestHeaders = await headers();
  return contextFrom(getServices(), requestHeaders);
});

export const pageVisitor = cache(async (): Promise<Session | undefined> => findSession(await pageContext()));

export async function pageSession(): Promise<SessionView | undefined> {
  const session = await pageVisitor();
  return session && sessionView(session, (await pageContext()).services.settings);
}

export async function pageNonce(): Promise<string | undefined> {
  return /'nonce-([^']+)'/.exec((await headers()).get('content-security-policy') ?? '')?.[1];
}

/** A session that may approve logins. Anyone else signs in first, and comes back to `path`. */
export async function approverSession(path: string): Promise<SessionView> {
  const session = await pageSession();
  return session && can(session.via, 'approve') ? session : redirect(withReturn('/signin', path));
}

/** The query, with the first value of a name that is repeated. */
export async function pageQuery({ searchParams }: PageProps): Promise<Record<string, string>> {
  return Object.fromEntries(Object.entries(await searchParams).map(([name, value]) => [name, [value].flat()[0] ?? '']));
}

/** Why a form that was posted with no script was refused. */
export async function formRefusal(props: PageProps): Promise<FormRefusal | undefined> {
  const { error = '', field, wait } = await pageQuery(props);
  if (!Object.hasOwn(PROBLEMS, error)) return undefined;
  const code = error as ProblemCode;
  return { problem: { code, field, detail: PROBLEMS[code].title }, retryAfterSeconds: Number(wait) || 0 };
}

/** A redirect target from the query: undefined when there is none, and false when it is not allowed. */
export async function queryRedirect(props: PageProps, name: string): Promise<string | undefined | false> {
  const target = (await pageQuery(props))[name] || undefined;
  return target && (allowedRedirect(target, (await pageContext()).services.settings) ?? false);
}

export async function pageMessages(): Promise<Messages> {
  return messagesIn(localeOf(await headers()));
}

type Titled = { [Name in keyof Messages]: Messages[Name] extends { title: string } ? Name : never }[keyof Messages];

export function titled(section: Titled): () => Promise<Metadata> {
  return async () => ({ title: (await pageMessages())[section].title });
}
