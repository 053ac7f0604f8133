import { cookieError } from '@/lib/browser/cookie-support';
import { Lifetime } from '@/lib/browser/lifetime';
import type { LoginScreenState } from '@/lib/browser/login';
import { continueTo } from '@/lib/browser/session';
import { html } from '@/lib/shared/html';
import { loginBox } from '../vanilla-ui/login-box';
import { element, mountLogin, pageData, startPage } from '../vanilla-ui/mount';
import { codeBox, fill, largeIcon } from '../vanilla-ui/parts';
import { keepFocusIn, listenToRemote } from '../vanilla-ui/remote';
import { showHome } from './home';
import { mountLanguagePicker } from './language-picker';
import type { PublicTv, SignedInTv, SignedOutTv } from './page-data';
import { showPublicScene } from './public-scene';
import { followHistory, leavePage, reloadPage } from './sheet-history';
import { switchLanguageAround } from './switch-language';

function showLogin({ text, code, publicUrl, next, create, kiosk }: SignedOutTv): void {
  const [page, box] = [element('page'), element('login')];
  let shown: LoginScreenState | undefined;
  const picker = mountLanguagePicker(() => {
    if (!shown) return reloadPage();
    switchLanguageAround(box).then((texts) => {
      // The running login reads its words from this very object.
      Object.assign(text, texts);
      if (shown) box.innerHTML = loginBox(shown, text).markup;
      if (!picker.isOpen()) keepFocusIn(page);
    }, reloadPage);
  });
  listenToRemote({ layer: () => page, back: () => false });
  const trouble = cookieError(publicUrl);
  if (trouble) {
    const cause = fill(text.common[trouble], 'address', publicUrl);
    box.innerHTML = codeBox('failed', largeIcon({ name: 'warning', tone: 'bad' }), cause, html``).markup;
    return keepFocusIn(page);
  }
  mountLogin(box, text, new Lifetime(), {
    firstCode: code,
    create,
    kiosk,
    onChange(state) {
      if (state.phase === 'done') leavePage(() => continueTo(next));
      const isNewPhase = state.phase !== shown?.phase;
      shown = state;
      if (picker.isOpen()) return;
      if (isNewPhase) keepFocusIn(box);
      keepFocusIn(page);
    },
  });
}

function show(data: SignedInTv | SignedOutTv | PublicTv): void {
  if ('create' in data) return showLogin(data);
  mountLanguagePicker(reloadPage);
  if ('session' in data) showHome(data);
  else showPublicScene(data);
}

startPage(() => {
  show(pageData());
  followHistory();
});
