import { Lifetime } from '@/lib/browser/lifetime';
import { element, mountScene } from '../vanilla-ui/mount';
import { listenToRemote } from '../vanilla-ui/remote';
import type { PublicTv } from './page-data';
import { publicHeading } from './scene-heading';

export function showPublicScene({ text, scene, params, kiosk }: PublicTv): void {
  let shownHeading = '';
  listenToRemote({ layer: () => element('page'), back: () => false });
  mountScene(element('scene'), text, new Lifetime(), {
    create: { scene, params, sign_in: false },
    kiosk,
    onChange(state) {
      if (state.phase !== 'public') return;
      const { markup } = publicHeading(state.code.scene);
      if (markup !== shownHeading) element('scene-heading').innerHTML = shownHeading = markup;
    },
  });
}
