import { Widget } from './widget';

const script = document.currentScript as HTMLScriptElement;
const { clientId, container, ...attributes } = script.dataset;

window.Scanpass = { init: (options) => new Widget(script.src, options) };

/** The tag alone is enough: the box shows in its container whenever the visitor is signed out. */
function startFromAttributes(id: string): void {
  const offerLogin = (): void => void (container && !widget.session && widget.showLogin(container));
  const widget = Scanpass.init({ ...attributes, clientId: id, onReady: offerLogin, onLogout: offerLogin });
  Scanpass.widget = widget;
}

if (clientId && document.readyState === 'loading') {
  document.addEventListener('DOMContentLoaded', () => startFromAttributes(clientId));
} else if (clientId) startFromAttributes(clientId);
