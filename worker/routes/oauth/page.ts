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

async function page(title: string, content: Markup, status: number): Promise<Response> {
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

/** For a request that cannot be sent back to its client, because there is no telling whose it is. */
export const refusalPage = (reason: string): Promise<Response> =>
  page('This sign-in cannot go ahead', html`<p role="alert">${reason}</p>`, 400);

/** The form posts to the page's own address, which holds the request. */
export function signInPage(client: string, redirect: URL, complaint?: string): Promise<Response> {
  const destinations: Record<string, string> = { 'https:': redirect.host, 'http:': 'a program on this computer' };
  const content = html`
<p><strong>${client}</strong> asks to work with your project's issues in your name, for as long as your token lasts.</p>
<p>Access goes to <strong>${destinations[redirect.protocol] ?? `the program that opens ${redirect.protocol} links`}</strong>.
The application chose its own name, so go on only if you have just started this sign-in yourself.</p>
<form method="post">
  ${complaint && html`<p role="alert">${complaint}</p>`}
  <label for="token">Your Storeyboard token</label>
  <input id="token" name="token" type="password" autocomplete="off" required autofocus>
  <button>Sign in</button>
  <button name="cancel" value="1" formnovalidate>Cancel</button>
</form>`;
  return page('Sign in to Storeyboard', content, complaint ? 400 : 200);
}
