import { rememberLanguage } from '@/lib/i18n/languages';
import { Lifetime } from '../lifetime';
import { element, mountLogin, pageData } from '../plain/mount';
import { keepFocusIn, listenToRemote } from '../plain/remote';
import { continueTo } from '../session';
import { showHome } from './home';
import type { SignedInTv, SignedOutTv } from './page-data';

function showLogin({ text, code, returnTo, clientId }: SignedOutTv): void {
  const [page, box] = [element('page'), element('login')];
  let shownPhase = '';
  listenToRemote({ layer: () => page, back: () => false });
  mountLogin(box, text, new Lifetime(), {
    firstCode: code,
    create: { client_id: clientId },
    onChange(state) {
      if (state.phase === 'done') continueTo(returnTo ?? location.pathname + location.search);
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
if ('session' in data) showHome(data);
else showLogin(data);
