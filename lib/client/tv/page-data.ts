import type { NewLogin, SceneView, SessionView } from '@/lib/base/wire';
import type { PlainText } from '../plain/parts';

export interface SignedOutTv {
  text: PlainText;
  returnTo?: string;
  clientId?: string;
  /** Absent when no code could be made just then. */
  code?: NewLogin;
}

export interface SignedInTv {
  text: PlainText;
  session: SessionView;
  scenes: SceneView[];
  /** The scene that the page's address asks to open at once. */
  opening?: { scene: string; params: Record<string, string> };
}
