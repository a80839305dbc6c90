import { html, raw } from 'hono/html';

type Markup = ReturnType<typeof html>;

const STYLE = `:root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif }
body { max-width: 28rem; margin: 12vh auto; padding: 0 1.25rem; overflow-wrap: anywhere }
h1 { font-size: 1.375rem }
label { display: block; font-weight: 600 }
input, button { font: inherit; padding: .5rem .75rem; box-sizing: border-box }
input { width: 100%; margin: .25rem 0 1rem }
[role=alert] { color: light-dark(#b3261e, #f2b8b5) }`;

const HEADERS = {
  'content-type': 'text/html; charset=utf-8',
  'content-security-policy': "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; frame-ancestors 'none'",
  'cache-control': 'no-store',
  'referrer-policy': 'no-referrer',
};

async function htmlPage(title: string, content: Markup, status: number): Promise<Response> {
  const document = await html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${raw(STYLE)}</style>
<main><h1>${title}</h1>${content}</main>
</html>`;
  return new Response(document.toString(), { status, headers: HEADERS });
}

/** Refuses a request that cannot be redirected to its client, because the client or its address is not registered. */
export const refusalPage = (reason: string): Promise<Response> =>
  htmlPage('This sign-in cannot go ahead', html`<p role="alert">${reason}</p>`, 400);

/** The sign-in form posts to the page's own address, whose query holds the request. */
export function signInPage(client: string, redirect: URL, error?: string): Promise<Response> {
  const destinations: Record<string, string> = { 'https:': redirect.host, 'http:': 'a program on this computer' };
  const content = html`
<p><strong>${client}</strong> asks to work with your project's issues in your name, for as long as your token lasts.</p>
<p>Access goes to <strong>${destinations[redirect.protocol] ?? `the program that opens ${redirect.protocol} links`}</strong>.
The application chose its own name, so go on only if you have just started this sign-in yourself.</p>
<form method="post">
  ${error && html`<p role="alert">${error}</p>`}
  <label for="token">Your Storeyboard token</label>
  <input id="token" name="token" type="password" autocomplete="off" required autofocus>
  <button>Sign in</button>
  <button name="cancel" value="1" formnovalidate>Cancel</button>
</form>`;
  return htmlPage('Sign in to Storeyboard', content, error ? 400 : 200);
}
