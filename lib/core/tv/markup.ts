import { actionButton, picture } from '@/lib/browser/plain/parts';
import { messagesIn } from '@/lib/platform/words/words';
import { type Html, html } from '@/lib/shared/html';
import type { Messages } from '@/lib/shared/i18n/en';
import type { Locale } from '@/lib/shared/i18n/languages';
import type { Profile, SceneView } from '@/lib/shared/wire';
import { languageControl } from './language-control';

export function frame(locale: Locale, content: Html): Html {
  return html`<div class="page" id="page">
    <header class="brand">${picture('logo')}Scanpass</header>
    <main>${content}</main>
    <footer class="foot">
      <p class="hint">${messagesIn(locale).tv.keys}</p>
      ${languageControl(locale)}
    </footer>
  </div>`;
}

export function loginView({ login, tv }: Messages, box: Html): Html {
  return html`<div>
      <h1>${login.title}</h1>
      <ol class="steps">
        ${[tv.stepCamera, tv.stepScan, tv.stepConfirm].map((step) => html`<li>${step}</li>`)}
      </ol>
    </div>
    <div id="login" role="status">${box}</div>`;
}

export function homeView({ account, tv }: Messages, user: Profile, menu: SceneView[]): Html {
  return html`<div class="who">
      <img class="avatar" src="${user.avatar_url}" alt="" />
      <p>${tv.signedInAs}</p>
      <h1><bdi>${user.nick}</bdi></h1>
    </div>
    <div class="menu">
      ${menu.map(({ name, title }) => html`<button type="button" class="button" data-action="scene:${name}">${picture('phone')}${title}</button>`)}
      <button type="button" class="button" data-action="sign-out">${picture('lock')}${account.signOut}</button>
    </div>`;
}

export function sheets({ account, common, scene, tv }: Messages): Html {
  return html`<div class="sheet" id="scene-sheet" role="dialog" aria-labelledby="scene-title" hidden>
      <h2 id="scene-title"></h2>
      <p class="hint" id="scene-text"></p>
      <div id="scene" role="status"></div>
      ${actionButton('close', scene.close)}
    </div>
    <div class="sheet" id="sign-out-sheet" role="dialog" aria-labelledby="sign-out-title" hidden>
      <h2 id="sign-out-title">${tv.signOutTitle}</h2>
      <p class="hint">${tv.signOutText}</p>
      <div>${actionButton('close', common.cancel)}${actionButton('leave', account.signOut)}</div>
      <p class="instruction" id="sign-out-failure" role="alert" hidden>${tv.signOutFailed}</p>
    </div>`;
}

export function noticeView(title: string, text: string): Html {
  return html`<div class="page">
    <main>
      <div class="who">
        <h1>${title}</h1>
        <p>${text}</p>
      </div>
    </main>
  </div>`;
}
