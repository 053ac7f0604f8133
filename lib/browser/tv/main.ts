import { html } from '@/lib/shared/html';
import { rememberLanguage } from '@/lib/shared/i18n/languages';
import { cookieTrouble } from '../cookie-trouble';
import { Lifetime } from '../lifetime';
import { element, mountLogin, pageData, startPage } from '../plain/mount';
import { codeBox, emblem, fill } from '../plain/parts';
import { keepFocusIn, listenToRemote } from '../plain/remote';
import { continueTo } from '../session';
import { showHome } from './home';
import type { SignedInTv, SignedOutTv } from './page-data';

function showLogin({ text, code, publicUrl, next, create }: SignedOutTv): void {
  const [page, box] = [element('page'), element('login')];
  let shownPhase = '';
  listenToRemote({ layer: () => page, back: () => false });
  const trouble = cookieTrouble(publicUrl);
  if (trouble) {
    const cause = fill(text.common[trouble], 'address', publicUrl);
    box.innerHTML = codeBox('failed', emblem({ name: 'warning', tone: 'bad' }), cause, html``).markup;
    return keepFocusIn(page);
  }
  mountLogin(box, text, new Lifetime(), {
    firstCode: code,
    create,
    onChange(state) {
      if (state.phase === 'done') continueTo(next);
      if (state.phase !== shownPhase) keepFocusIn(box);
      keepFocusIn(page);
      shownPhase = state.phase;
    },
  });
}

const language = element('language');
language.onclick = () => {
  rememberLanguage(language.lang);
  location.reload();
};

const data = pageData<SignedInTv | SignedOutTv>();
startPage(() => ('session' in data ? showHome(data) : showLogin(data)));
