import { Lifetime } from '@/lib/browser/lifetime';
import { keepSession, signOut } from '@/lib/browser/session';
import type { SceneView } from '@/lib/shared/api-types';
import { element, mountScene, onAction } from '../vanilla-ui/mount';
import { keepFocusIn, listenToRemote } from '../vanilla-ui/remote';
import type { SignedInTv } from './page-data';
import { sceneHeading } from './scene-heading';
import { closeOnBack, leavePage, reloadPage } from './sheet-history';
import { mountUndoMenu } from './undo';

const MENU_CHECK_MS = 1000;

const goOn = (url: string): void => leavePage(() => location.replace(url));

/** The signed-in view: a menu, and one half-screen sheet at a time over it. */
export function showHome(data: SignedInTv): void {
  const { text, session, scenes, menuChangesInMs, opening, kiosk, afterSignOut } = data;
  const page = element('page');
  const [sceneSheet, signOutSheet] = [element('scene-sheet'), element('sign-out-sheet')];
  let open: { sheet: HTMLElement; lifetime: Lifetime } | undefined;
  const layer = (): HTMLElement => open?.sheet ?? page;
  const undoMenu = mountUndoMenu(text, data.undoable, layer);

  const closeSheet = (): boolean => {
    const wasOpen = open !== undefined;
    if (wasOpen && afterSignOut) goOn(afterSignOut);
    open?.lifetime.end();
    return wasOpen;
  };

  const openSheet = (sheet: HTMLElement): Lifetime => {
    closeSheet();
    const opener = document.activeElement as HTMLElement | null;
    const lifetime = new Lifetime();
    open = { sheet, lifetime };
    sheet.hidden = false;
    keepFocusIn(sheet);
    lifetime.onEnd(() => {
      open = undefined;
      sheet.hidden = true;
      opener?.focus();
    });
    lifetime.onEnd(closeOnBack(closeSheet));
    return lifetime;
  };

  const openScene = (name: string, params?: Record<string, string>): void => {
    const box = element('scene');
    let shownPhase = '';
    let shownHeading = '';
    const showHeading = (scene?: SceneView): void => {
      const { markup } = sceneHeading(scene);
      if (markup !== shownHeading) element('scene-heading').innerHTML = shownHeading = markup;
      page.classList.toggle('behind-picture', scene?.picture_url !== undefined);
    };
    const lifetime = openSheet(sceneSheet);
    lifetime.onEnd(() => page.classList.remove('behind-picture'));
    lifetime.onEnd(undoMenu.refresh);
    showHeading(scenes.filter((other) => other.name === name)[0]);
    mountScene(box, text, lifetime, {
      create: { scene: name, params },
      kiosk,
      onChange(state) {
        const { phase } = state;
        // The scene may have been edited since this page was drawn.
        if ('code' in state) showHeading(state.code.scene);
        // After a success the focus stays on Close, so that one OK too many does not sign the phone out.
        if (phase !== shownPhase && phase !== 'redeemed') keepFocusIn(box);
        keepFocusIn(sceneSheet);
        shownPhase = phase;
      },
    });
  };

  const leave = (): Promise<void> =>
    signOut().then(
      () => (afterSignOut ? goOn(afterSignOut) : reloadPage()),
      () => void (element('sign-out-failure').hidden = false),
    );

  onAction(page, (action) => {
    const [verb, name = ''] = action.split(':');
    if (verb === 'scene') openScene(name);
    else if (verb === 'undo') undoMenu.undo(name);
    else openSheet(signOutSheet);
  });
  onAction(sceneSheet, (action) => action === 'close' && closeSheet());
  onAction(signOutSheet, (action) => (action === 'close' ? closeSheet() : void leave()));
  listenToRemote({ layer, back: closeSheet });
  keepFocusIn(page);
  if (opening) openScene(opening.scene, opening.params);
  if (afterSignOut) return void openSheet(signOutSheet);

  if (menuChangesInMs !== undefined) {
    const changesAt = Date.now() + menuChangesInMs;
    const watch = setInterval(() => {
      if (open || Date.now() < changesAt) return;
      clearInterval(watch);
      // A scene that the URL opened has been closed since, and must stay so.
      if (opening) goOn(kiosk ? '/tv?kiosk=1' : '/tv');
      else reloadPage();
    }, MENU_CHECK_MS);
  }

  keepSession({
    nextRefreshTime: session.next_refresh_time,
    onSession({ user }) {
      const { id, nick, avatar_url } = session.user;
      // A change of profile waits for the sheet to close: it is usually made through that very scene.
      if (user.id !== id || (!open && (user.nick !== nick || user.avatar_url !== avatar_url))) reloadPage();
    },
    onSignedOut: reloadPage,
  });
}
