import type { NewLogin, SceneView, SessionView, UndoableLogin } from '@/lib/shared/api-types';
import type { PlainText } from '../vanilla-ui/parts';

export interface SignedOutTv {
  text: PlainText;
  publicUrl: string;
  /** Where to go after the login. */
  next: string;
  /** The body of `POST /api/qr`. */
  create: { return_to?: string; callback?: string; client_id?: string };
  /** Absent when no code could be made just then. */
  code?: NewLogin;
  kiosk: boolean;
}

export interface Opening {
  scene: string;
  params: Record<string, string>;
}

/** A public scene has the whole screen, whoever is signed in. */
export interface PublicTv extends Opening {
  text: PlainText;
  kiosk: boolean;
}

export interface SignedInTv {
  text: PlainText;
  session: SessionView;
  scenes: SceneView[];
  undoable: UndoableLogin[];
  /** When a scene next joins or leaves the menu. */
  menuChangesInMs?: number;
  /** The scene that the page's URL asks to open at once. */
  opening?: Opening;
  kiosk: boolean;
  /** Set when an app asks for a sign-out: where to go after either answer. */
  afterSignOut?: string;
}
