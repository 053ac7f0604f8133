// The script tag does the signing in. This only shows who is there.

/** @param {Event} event */
function showVisitor(event) {
  const name = /** @type {CustomEvent} */ (event).detail?.session?.name;
  /** @type {HTMLElement} */ (document.getElementById('greeting')).textContent = name ? `Welcome, ${name}.` : '';
  logout.hidden = !name;
}

const logout = /** @type {HTMLElement} */ (document.getElementById('logout'));
logout.onclick = () => Scanpass.widget?.logout();
for (const name of ['ready', 'login', 'logout']) addEventListener(`scanpass:${name}`, showVisitor);
