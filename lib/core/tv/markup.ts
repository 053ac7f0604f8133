// The console draws its previews with these too, so nothing here may need the server.

import { brandMark } from '@/lib/browser/vanilla-ui/brand-parts';
import { actionButton, fill, icon } from '@/lib/browser/vanilla-ui/parts';
import type { Profile, SceneView } from '@/lib/shared/api-types';
import { type BrandView, legalLinks } from '@/lib/shared/brand';
import { type Html, html } from '@/lib/shared/html';
import type { Messages } from '@/lib/shared/i18n/en';

export function frame(messages: Messages, brand: BrandView, content: Html, languageControl?: Html): Html {
  // A TV is no place to read them, so it gives their URLs.
  const legal = legalLinks(brand, messages.brand).map(
    ({ href, label }) => html`<span>${label} · ${href.replace(/^https?:\/\//, '')}</span>`,
  );
  return html`${brand.tv_background && html`<img class="backdrop" src="${brand.tv_background}" alt="" />`}
    <div class="page" id="page">
      <header class="head">${brandMark(brand)}${legal.length > 0 && html`<p class="hint">${legal}</p>`}</header>
      <main>${content}</main>
      <footer class="foot">
        <p class="hint">${messages.tv.keys}</p>
        ${languageControl}
      </footer>
    </div>`;
}

export function loginView({ login, tv }: Messages, box: Html, scannerApp?: string): Html {
  const first = scannerApp === undefined ? tv.stepCamera : fill(tv.stepApp, 'app', scannerApp);
  return html`<div>
      <h1>${login.title}</h1>
      <ol class="steps">
        ${[first, tv.stepScan, tv.stepConfirm].map((step) => html`<li>${step}</li>`)}
      </ol>
    </div>
    <div id="login" role="status">${box}</div>`;
}

export function publicView(heading: Html, box: Html): Html {
  return html`<div class="public-heading" id="scene-heading">${heading}</div>
    <div class="public-code" id="scene" role="status">${box}</div>`;
}

export function homeView({ account, tv }: Messages, user: Profile, menu: SceneView[]): Html {
  return html`<div class="who">
      <img class="avatar" src="${user.avatar_url}" alt="" />
      <p>${tv.signedInAs}</p>
      <h1><bdi>${user.nick}</bdi></h1>
      <p class="hint" id="undo-status" aria-live="polite"></p>
    </div>
    <div class="menu">
      ${menu.map(({ name, title }) => html`<button type="button" class="button" data-action="scene:${name}">${icon('phone')}${title}</button>`)}
      <button type="button" class="button" id="sign-out" data-action="sign-out">
        ${icon('lock')}${account.signOut}
      </button>
    </div>`;
}

/** On a TV it starts hidden and empty, and the script fills it. */
export function sheets({ account, common, scene, tv }: Messages, open?: { heading: Html; box: Html }): Html {
  return html`<div class="sheet" id="scene-sheet" role="dialog" aria-labelledby="scene-title" ${!open && 'hidden'}>
      <div class="scene-heading" id="scene-heading">${open?.heading}</div>
      <div id="scene" role="status">${open?.box}</div>
      ${actionButton('close', scene.close)}
    </div>
    <div class="sheet" id="sign-out-sheet" role="dialog" aria-labelledby="sign-out-title" hidden>
      <h2 id="sign-out-title">${tv.signOutTitle}</h2>
      <p class="hint">${tv.signOutText}</p>
      <div>${actionButton('close', common.cancel)}${actionButton('leave', account.signOut)}</div>
      <p class="instruction" id="sign-out-failure" role="alert" hidden>${tv.signOutFailed}</p>
    </div>`;
}

export function noticeView(brand: BrandView, title: string, text: string): Html {
  return html`<div class="page">
    <header class="head">${brandMark(brand)}</header>
    <main>
      <div class="who">
        <h1>${title}</h1>
        <p>${text}</p>
      </div>
    </main>
  </div>`;
}
