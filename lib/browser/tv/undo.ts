// The phones that this TV has let in stay in its menu for as long as that can be undone.

import { Lifetime } from '@/lib/browser/lifetime';
import { asApiError, request } from '@/lib/browser/request';
import { persist } from '@/lib/browser/retry';
import { element } from '@/lib/browser/vanilla-ui/mount';
import { actionButton, fill, type PlainText } from '@/lib/browser/vanilla-ui/parts';
import { keepFocusIn } from '@/lib/browser/vanilla-ui/remote';
import { alsoTakenBackIn } from '@/lib/browser/vanilla-ui/scene-box';
import type { Devices, TakenBack, UndoableLogin } from '@/lib/shared/api-types';
import { UNKNOWN_DEVICE } from '@/lib/shared/device-name';
import { html } from '@/lib/shared/html';

export interface UndoMenu {
  refresh: () => void;
  undo: (id: string) => void;
}

export function mountUndoMenu(text: PlainText, first: UndoableLogin[], layer: () => HTMLElement): UndoMenu {
  const [last, status] = [element('sign-out'), element('undo-status')];
  let shown = new Lifetime();
  let drawn = '';

  const show = (phones: UndoableLogin[]): void => {
    const { markup } = html`${phones.map(({ id, device, address }) => {
      const name = `${device === UNKNOWN_DEVICE ? text.common.unknownDevice : device} (${address})`;
      return actionButton(`undo:${id}`, fill(text.scene.revokeNamed, 'device', name));
    })}`;
    if (markup !== drawn) {
      for (const button of Array.from(document.querySelectorAll('[data-action^="undo:"]'))) button.remove();
      last.insertAdjacentHTML('beforebegin', (drawn = markup));
    }
    keepFocusIn(layer());
    if (phones.length > 0) {
      shown.after(Math.min(...phones.map((phone) => phone.undo_expires_in)) * 1000 + 1000, refresh);
    }
  };

  const refresh = (): void => {
    shown.end();
    const lifetime = (shown = new Lifetime());
    const read = (): Promise<Devices> => request('GET', '/api/sessions', { lifetime });
    // The page's own check notices a TV that is signed out.
    persist(lifetime, read, () => undefined).then(
      ({ undoable }) => show(undoable),
      () => undefined,
    );
  };

  const undo = (id: string): void => {
    const told = ({ taken_back }: { taken_back: TakenBack }): string =>
      `${text.scene[taken_back.signed_out ? 'revoked' : 'wasSignedOut']} ${alsoTakenBackIn(text, taken_back)}`;
    const send = (): Promise<{ taken_back: TakenBack }> => request('POST', `/api/sessions/${id}/undo`);
    void persist(new Lifetime(), send, () => (status.textContent = text.scene.offline))
      .then(told, (error: unknown) => text.scene[asApiError(error).code === 'expired' ? 'tooLate' : 'undoFailed'])
      .then((sentence) => (status.textContent = sentence))
      .then(refresh);
  };

  show(first);
  return { refresh, undo };
}
