// ES2015 only, like the widget, so that it runs on old televisions.

const greeting = /** @type {HTMLElement} */ (document.getElementById('greeting'));
const buy = /** @type {HTMLElement} */ (document.getElementById('buy'));

const widget = Scanpass.init({
  clientId: 'shop',
  sessionUrl: '/session',
  theme: 'dark',
  onReady: greet,
  onLogin: greet,
  onLogout: greet,
  onError: (error) => (greeting.textContent = error.detail),
});

function greet() {
  greeting.textContent = widget.session ? `Signed in as ${widget.session.name}` : 'Sign in to order.';
}

buy.focus();
buy.onclick = () => {
  if (!widget.session) return widget.showLogin();
  fetch('/orders', { method: 'POST', credentials: 'same-origin' })
    .then((response) => response.json())
    .then((params) => widget.showScene('checkout', { params }));
};
