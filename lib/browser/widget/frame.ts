import type { Lifetime } from '../lifetime';
import { listenTo, type Message } from './messages';

// A frame that the browser refuses still fires `load`, and then says nothing.
const READY_AFTER_LOAD_MS = 3000;

export type Layout = 'inline' | 'modal' | 'panel';

/** The frame's first message. */
export interface Ready {
  scanpass: 'ready';
  name?: string;
}

const FRAME_STYLES: Record<Layout, string> = {
  inline: 'display:block;width:100%;max-width:380px;height:480px;border:0;border-radius:16px',
  modal: 'width:380px;max-width:94%;height:520px;max-height:94%;border:0;border-radius:16px',
  panel: 'position:fixed;top:0;right:0;width:50%;min-width:300px;height:100%;border:0;z-index:2147483647',
};
const BACKDROP_STYLE =
  'position:fixed;top:0;right:0;bottom:0;left:0;z-index:2147483647;display:flex;align-items:center;justify-content:center;background:rgba(10,12,18,.6)';

export interface FrameOptions {
  url: URL;
  layout: Layout;
  container: Element;
  /** The frame is removed when it ends, and a frame that the user closes ends it. */
  lifetime: Lifetime;
  onMessage: (message: Message, reply: (message: Message) => void) => void;
}

function inBackdrop(frame: HTMLIFrameElement, lifetime: Lifetime): HTMLElement {
  const backdrop = document.createElement('div');
  backdrop.style.cssText = BACKDROP_STYLE;
  backdrop.setAttribute('role', 'dialog');
  backdrop.setAttribute('aria-modal', 'true');
  backdrop.setAttribute('aria-label', frame.title);
  backdrop.onclick = lifetime.end;
  backdrop.appendChild(frame);
  // Tab must not reach the page behind.
  lifetime.on('focusin', () => frame.focus());
  return backdrop;
}

export function showFrame({ url, layout, container, lifetime, onMessage }: FrameOptions): void {
  const opener = document.activeElement as HTMLElement | null;
  const frame = document.createElement('iframe');
  frame.src = url.href;
  frame.title = 'Scanpass';
  frame.style.cssText = FRAME_STYLES[layout];
  const outermost = container.appendChild(layout === 'modal' ? inBackdrop(frame, lifetime) : frame);

  let ready = false;
  const reply = (message: Message): void => frame.contentWindow?.postMessage(message, url.origin);
  const detail = `The frame did not load. Is ${location.origin} among the "origins" of this app in scanpass.yaml or the console?`;
  frame.onload = () =>
    lifetime.after(
      READY_AFTER_LOAD_MS,
      () => ready || onMessage({ scanpass: 'error', code: 'frame_refused', detail }, reply),
    );

  const onReady = ({ name }: Ready): void => {
    ready = true;
    frame.title = name ?? frame.title;
    if (layout === 'modal') outermost.setAttribute('aria-label', frame.title);
    if (layout !== 'inline') frame.focus();
  };
  const receive = (message: Message): void => {
    if (message.scanpass === 'ready') onReady(message);
    if (message.scanpass === 'resize' && layout !== 'panel') frame.style.height = `${message.height}px`;
    if (message.scanpass === 'close') lifetime.end();
    else onMessage(message, reply);
  };
  lifetime.onEnd(listenTo(() => frame.contentWindow, url.origin, receive));
  lifetime.onEnd(() => {
    outermost.parentNode?.removeChild(outermost);
    if (layout !== 'inline') opener?.focus();
  });
}
