import { html } from 'hono/html';

export type Markup = ReturnType<typeof html>;

export function page(kind: string, body: Markup): Markup {
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>Lantern Shop</title>
        <link rel="icon" href="data:," />
        <link rel="stylesheet" href="/shop.css" />
      </head>
      <body class="${kind}">
        ${body}
        <footer>An example for Scanpass. It sells nothing and takes no payment.</footer>
      </body>
    </html>`;
}

export function homePage(issuer: string): Markup {
  return page(
    'home',
    html`<main>
        <div>
          <h1>Lantern Shop</h1>
          <p>Paper lanterns, made by hand.</p>
          <p><a href="/tv">Open the TV page</a></p>
          <p id="greeting" role="status"></p>
          <button id="logout" hidden>Sign out</button>
        </div>
        <div id="login"></div>
      </main>
      <script src="/home.js"></script>
      <script
        src="${issuer}/widget.js"
        data-client-id="shop"
        data-session-url="/session"
        data-container="#login"
        data-theme="light"
      ></script>`,
  );
}

export function tvPage(issuer: string): Markup {
  return page(
    'tv',
    html`<video id="show" autoplay muted aria-hidden="true"></video>
      <main>
        <div>
          <h1>The red lantern</h1>
          <p id="greeting" role="status"></p>
          <button id="buy">Buy it now</button>
        </div>
      </main>
      <script src="${issuer}/widget.js"></script>
      <script src="/show.js"></script>
      <script src="/tv.js"></script>`,
  );
}

export function checkoutPage(order: string, name: string, isPaid: boolean, status?: string): Markup {
  const form = html`<p>A real shop would take the payment here.</p>
    <form method="post">
      <button name="card" value="good">Pay</button>
      <button name="card" value="declined">Pay with a declined card</button>
    </form>`;
  return page(
    'home',
    html`<main>
      <div>
        <h1>Order ${order}</h1>
        <p>One red lantern, for ${name}.</p>
        ${status && html`<p role="status">${status}</p>`} ${!isPaid && form}
      </div>
    </main>`,
  );
}

export function noticePage(title: string, text: string): Markup {
  return page(
    'home',
    html`<main>
      <div>
        <h1>${title}</h1>
        <p>${text}</p>
      </div>
    </main>`,
  );
}
