import type { ReactNode } from 'react';
import { BadLink } from '@/components/shell/error-pages';
import { codeOfPage, isCodePage } from '@/components/shell/page-qr-code';
import {
  formRefusal,
  pageContext,
  pageMessages,
  type PageProps,
  pageQuery,
  pageSession,
  pageVisitor,
  queryRedirect,
} from '@/components/shell/page-request';
import { RequireCookies } from '@/components/shell/require-cookies';
import { GoOn } from '@/components/ui/go-on';
import { isThisPhone } from '@/lib/core/reverse-login/phone-handlers';
import type { ReverseLogin } from '@/lib/core/reverse-login/protocol';
import { findParentSession, reverseLoginRef } from '@/lib/core/reverse-login/reverse-logins';
import { allScenes, sceneView } from '@/lib/core/reverse-login/scenes';
import { isInUndoWindow, mayHandOutAgain, sessionOfCode } from '@/lib/core/session/undo-window';
import { profileOf } from '@/lib/core/session/view';
import { localeOf } from '@/lib/platform/http/locale';
import { Continue } from './continue';
import { Redeemed, ReverseFinalState } from './final-state';
import { Repeat } from './repeat';

/** The site, or the app with its scheme, and the path. The query would crowd them out. */
function placeOf(callback: string, publicUrl: string): { site: string; path: string } {
  const { protocol, host, pathname } = new URL(callback, publicUrl);
  return { site: /^https?:$/.test(protocol) ? host : `${protocol}//${host}`, path: pathname };
}

/** Its session's row says what became of it. A phone that kept its own session has only the code's record. */
async function Spent({
  authCode,
  code,
  deepLink,
  goesOn,
}: {
  authCode: string;
  code?: ReverseLogin;
  deepLink?: string;
  goesOn: boolean;
}): Promise<ReactNode> {
  const context = await pageContext();
  const own = await pageVisitor();
  const opened = isCodePage(context)
    ? await sessionOfCode(context.services.db, reverseLoginRef(authCode).key)
    : undefined;
  const tokenHash = opened ? opened.code.phoneHash : code?.state === 'redeemed' ? code.phone.tokenHash : undefined;
  if (!isThisPhone(context, tokenHash) || (opened && !isInUndoWindow(opened))) {
    return <ReverseFinalState kind="expired" />;
  }
  if (opened && own?.id !== opened.id && mayHandOutAgain(opened)) return <Repeat authCode={authCode} />;
  if (own?.user_id !== (opened?.user_id ?? code?.parent.userId)) return <ReverseFinalState kind="signedOut" />;
  const redirect = code?.callback ?? opened?.code.callback ?? deepLink ?? '/account';
  return (
    <>
      {goesOn && <GoOn to={redirect} />}
      <Redeemed redirect={redirect} />
    </>
  );
}

/** Only reads: link scanners open this page, and some run its script. */
export async function ReversePage(props: PageProps<{ auth_code: string }>): Promise<ReactNode> {
  const { auth_code: authCode } = await props.params;
  const deepLink = await queryRedirect(props, 'callback');
  if (deepLink === false) return <BadLink />;

  const context = await pageContext();
  const { services, headers } = context;
  const { db, settings } = services;
  const reverseLogin = codeOfPage(context) as ReverseLogin | undefined;
  const query = await pageQuery(props);
  if (query.stay) return <ReverseFinalState kind="stayed" />;
  if (!reverseLogin || reverseLogin.state === 'redeemed') {
    return <Spent authCode={authCode} code={reverseLogin} deepLink={deepLink} goesOn={Boolean(query.continue)} />;
  }
  const parentSession = await findParentSession(db, reverseLogin);
  if (!parentSession) return <ReverseFinalState kind="expired" />;
  if (reverseLogin.state === 'cancelled') return <ReverseFinalState kind="cancelled" />;
  const phone = 'phone' in reverseLogin ? reverseLogin.phone : undefined;
  if (phone && !isThisPhone(context, phone.tokenHash)) return <ReverseFinalState kind="taken" />;

  const own = (await pageSession())?.user;
  const scene = allScenes(settings.config).get(reverseLogin.scene ?? '');
  const view = scene && sceneView('', scene, localeOf(headers));
  return (
    <RequireCookies>
      <Continue
        authCode={authCode}
        callback={deepLink}
        user={profileOf(parentSession.user, settings)}
        screen={parentSession.device}
        purpose={reverseLogin.pair ? (await pageMessages()).reverse.pairTitle : view?.title}
        picture={view?.picture_url}
        place={placeOf(reverseLogin.callback ?? deepLink ?? '/account', settings.PUBLIC_URL)}
        otherNick={own && own.id !== parentSession.user_id ? own.nick : undefined}
        asking={phone && { device: phone.device, address: phone.address }}
        refusal={await formRefusal(props)}
      />
    </RequireCookies>
  );
}
