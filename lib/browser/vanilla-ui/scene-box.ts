import type { HandoverState } from '@/lib/browser/reverse-login';
import {
  resultOf,
  reverseLoginActions,
  reverseLoginIcon,
  reverseLoginMessage,
} from '@/lib/browser/reverse-login-states';
import { closedMessage } from '@/lib/browser/scene-window';
import { alsoTakenBack } from '@/lib/browser/taken-back';
import type { PhoneView, SceneView, TakenBack } from '@/lib/shared/api-types';
import { UNKNOWN_DEVICE } from '@/lib/shared/device-name';
import { type Html, html } from '@/lib/shared/html';
import { actionButton, codeBox, COUNTDOWN, fill, largeIcon, type PlainText, qrPicture } from './parts';

function phoneFacts({ device, address }: PhoneView, { common }: PlainText): Html {
  return html`<p class="nick">${device === UNKNOWN_DEVICE ? common.unknownDevice : device}</p>
    <p class="hint">${address}</p>`;
}

export function alsoTakenBackIn({ scene }: PlainText, takenBack?: TakenBack): string {
  return alsoTakenBack(takenBack, (name, { count }) => fill(scene[name], 'count', count));
}

export function scenePicture(scene?: SceneView): Html {
  return html`${scene?.picture_url && html`<img class="scene-picture" src="${scene.picture_url}" alt="" />`}`;
}

export function sceneBox(state: HandoverState, text: PlainText): Html {
  const { scene } = text;
  const closed = closedMessage(state);
  const stage =
    'code' in state
      ? qrPicture(state.code.qr_image, scene.qrLabel)
      : html`${largeIcon(reverseLoginIcon(state))}${'phone' in state && phoneFacts(state.phone, text)}`;
  const buttons = reverseLoginActions(state).map((action) => actionButton(action, scene[action]));
  const foot = state.phase === 'waiting' ? COUNTDOWN : html`<div class="actions">${buttons}</div>`;
  const message = closed ? text.brand[closed] : (resultOf(state)?.message ?? scene[reverseLoginMessage(state)]);
  const also = state.phase === 'revoked' ? alsoTakenBackIn(text, state.takenBack) : '';
  return codeBox(state.phase, stage, `${message} ${also}`.trim(), foot);
}
