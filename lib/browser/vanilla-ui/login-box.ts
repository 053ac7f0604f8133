import type { LoginScreenState } from '@/lib/browser/login';
import {
  linkAddress,
  LOGIN_ICONS,
  loginMessage,
  offersNewCode,
  offersTyping,
  scannerName,
} from '@/lib/browser/login-states';
import { type Html, html } from '@/lib/shared/html';
import { appLink } from '@/lib/shared/scanner-app';
import { actionButton, codeBox, COUNTDOWN, fill, largeIcon, person, type PlainText, qrPicture } from './parts';

function stage(state: LoginScreenState, { login }: PlainText): Html {
  if (state.phase === 'waiting') return qrPicture(state.code.qr_image, login.qrLabel);
  if (state.phase !== 'scanned') return largeIcon(LOGIN_ICONS[state.phase]);
  const { user, number } = state.view;
  return html`${user && person(user)}${number && html`<strong class="match-number">${number}</strong>`}`;
}

export function loginBox(state: LoginScreenState, text: PlainText, openUrl?: string): Html {
  const { login } = text;
  const link = state.phase === 'waiting' && openUrl && appLink(openUrl, state.code.qr_url);
  const foot = [
    link &&
      html`<a class="button" href="${link.href}" target="${link.target}"
        >${fill(login.openApp, 'app', scannerName(state))}</a
      >`,
    'code' in state &&
      offersTyping(state) &&
      html`<p class="hint">${fill(login.typeInstead, 'address', linkAddress(state.code))}</p>`,
    'code' in state && [html`<p class="short-code">${state.code.user_code}</p>`, COUNTDOWN],
    state.phase === 'scanned' && actionButton('restart', login.notYou),
    offersNewCode(state) && actionButton('restart', login.newCode),
  ];
  return codeBox(
    state.phase,
    stage(state, text),
    fill(login[loginMessage(state)], 'app', scannerName(state)),
    html`${foot}`,
  );
}
