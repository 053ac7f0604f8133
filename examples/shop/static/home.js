// The script tag does the signing in. This only shows who is there. ES2015 only, like the widget.

/** @param {Event} event */
function showVisitor(event) {
  const { session } = /** @type {CustomEvent} */ (event).detail || {};
  const name = session && session.name;
  /** @type {HTMLElement} */ (document.getElementById('greeting')).textContent = name ? `Welcome, ${name}.` : '';
  logout.hidden = !name;
}

const logout = /** @type {HTMLElement} */ (document.getElementById('logout'));
logout.onclick = () => Scanpass.widget && Scanpass.widget.logout();
for (const name of ['ready', 'login', 'logout']) addEventListener(`scanpass:${name}`, showVisitor);
