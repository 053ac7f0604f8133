import { UNKNOWN_DEVICE } from '@/lib/shared/device-name';
import { type Html, html } from '@/lib/shared/html';
import type { PhoneView } from '@/lib/shared/wire';
import type { HandoverState } from '../handover';
import { HANDOVER_LOOKS, handoverActions, handoverMessage } from '../handover-looks';
import { actionButton, codeBox, COUNTDOWN, emblem, type PlainText, qrPicture } from './parts';

function phoneFacts({ device, address }: PhoneView, { common }: PlainText): Html {
  return html`<p class="nick">${device === UNKNOWN_DEVICE ? common.unknownDevice : device}</p>
    <p class="hint">${address}</p>`;
}

export function sceneBox(state: HandoverState, text: PlainText): Html {
  const { scene } = text;
  const stage =
    state.phase === 'waiting'
      ? qrPicture(state.code.qr_image, scene.qrLabel)
      : html`${emblem(HANDOVER_LOOKS[state.phase])}${'phone' in state && phoneFacts(state.phone, text)}`;
  const buttons = handoverActions(state).map((action) => actionButton(action, scene[action]));
  const foot = state.phase === 'waiting' ? COUNTDOWN : html`<div class="actions">${buttons}</div>`;
  return codeBox(state.phase, stage, scene[handoverMessage(state)], foot);
}
