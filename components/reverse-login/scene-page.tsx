import { notFound, redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { KeepSession } from '@/components/shell/keep-session';
import {
  pageContext,
  pageMessages,
  type PageProps,
  pageQuery,
  pageSession,
  pageVisitor,
} from '@/components/shell/page-request';
import { Notice } from '@/components/ui/notice';
import { allScenes, sceneView, statusOf } from '@/lib/core/reverse-login/scenes';
import { undoableBy } from '@/lib/core/revocation/undo';
import { localeOf } from '@/lib/platform/http/locale';
import { kioskIn, withReturn } from '@/lib/platform/http/page-links';
import { can } from '@/lib/shared/permissions';
import { ReverseLoginView } from './scene';
import { UndoList } from './undo-list';

/** A scene at a URL of its own. The query goes to its callback, but for `layout` and `kiosk`. */
export async function ScenePage(props: PageProps<{ name: string }>): Promise<ReactNode> {
  const { name } = await props.params;
  const { services, headers } = await pageContext();
  const scene = allScenes(services.settings.config).get(name) ?? notFound();
  const messages = await pageMessages();
  const status = statusOf(scene);
  const query = await pageQuery(props);
  const [kiosk, { layout, ...callbackParams }] = kioskIn(query);
  // Nobody would reload a kiosk, so it keeps asking.
  if (status !== 'open' && !kiosk) {
    const { title } = sceneView(name, scene, localeOf(headers));
    return <Notice icon="clock" title={title} text={messages.brand[status === 'over' ? 'sceneOver' : 'sceneNotYet']} />;
  }
  const [visitor, session] = [await pageVisitor(), await pageSession()];
  const isPublic = scene.sign_in === false;
  if (!isPublic && (!session || !can(session.via, 'start_reverse_login'))) {
    redirect(withReturn(session ? '/signin' : '/login', `/scene/${name}?${new URLSearchParams(query)}`));
  }
  return (
    <>
      {session && !isPublic && <KeepSession session={session} />}
      <h1 className="unseen">{messages.scene.title}</h1>
      <ReverseLoginView
        create={{ scene: name, params: callbackParams, sign_in: isPublic ? false : undefined }}
        kiosk={kiosk}
        layout={layout === 'panel' ? layout : 'card'}
      />
      {visitor && !isPublic && <UndoList logins={await undoableBy(services.db, visitor)} />}
    </>
  );
}
