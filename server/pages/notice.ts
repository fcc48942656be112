import { createHash } from 'node:crypto';
import type { Settings } from '../../shared/syntax/settings.ts';
import type { Reply } from '../http/reply.ts';
import { type Html, html, trustedMarkup } from './html.ts';

interface Notice {
  readonly status: number;
  readonly title: string;
  readonly explanation: Html;
  /** The address that was asked for, as text. */
  readonly url?: string;
  readonly links?: readonly { readonly label: string; readonly href: string }[];
}

// These pages stand in for other sites' content, so they load nothing. In an ad's frame they shrink to one line.
const STYLE = `
:root { color-scheme: light dark; --page: #f6f8f6; --card: #fff; --text: #1b221d; --dim: #56625a;
  --line: #dde3de; --accent: #1f7a3f; }
@media (prefers-color-scheme: dark) {
  :root { --page: #131715; --card: #1c211e; --text: #e6ebe7; --dim: #a0aca4; --line: #323a35; --accent: #6fd08f; }
}
body { margin: 0; padding: 12vh 16px 16px; background: var(--page); color: var(--text);
  font: 16px/1.5 system-ui, sans-serif; }
main { max-width: 560px; margin: auto; padding: 24px 28px; background: var(--card); border: 1px solid var(--line);
  border-radius: 12px; overflow-wrap: anywhere; }
h1 { margin: 0 0 8px; font-size: 22px; line-height: 1.25; }
a { color: var(--accent); }
.brand { margin: 0 0 4px; color: var(--accent); font-weight: 600; font-size: 14px; }
.url { max-height: 6em; overflow: auto; color: var(--dim); font: 13px/1.5 ui-monospace, monospace; }
.support { color: var(--dim); font-size: 14px; }
nav { display: flex; flex-wrap: wrap; gap: 8px; margin-top: 20px; }
nav a { padding: 6px 14px; border: 1px solid var(--line); border-radius: 8px; text-decoration: none; font-weight: 500; }
nav a:hover { border-color: var(--accent); }
@media (max-height: 320px), (max-width: 260px) {
  body { display: grid; place-items: center; height: 100vh; padding: 0; overflow: hidden; font-size: 11px; }
  main { display: flex; flex-wrap: wrap; justify-content: center; gap: 0 8px; padding: 2px; border: 0;
    background: none; text-align: center; }
  h1 { margin: 0; font-size: 11px; line-height: 1.5; }
  .brand, .url, .explanation, .support { display: none; }
  nav { justify-content: center; gap: 0 8px; margin: 0; }
  nav a { padding: 0; border: 0; text-decoration: underline; }
}`;

const POLICY = `default-src 'none'; style-src 'sha256-${createHash('sha256').update(STYLE).digest('base64')}'`;

function supportLine({ adminAddress, proxyInfoUrl }: Settings): Html | undefined {
  if (!adminAddress && !proxyInfoUrl) return undefined;
  const info = proxyInfoUrl && html`<a href="${proxyInfoUrl}">About this proxy</a>`;
  const mail = adminAddress && html`<a href="mailto:${adminAddress}">Write to ${adminAddress}</a>`;
  return html`<p class="support">${info}${info && mail ? ' · ' : ''}${mail}</p>`;
}

/** A page that Privet sends in place of a site's: blocked, unreachable and the like. */
export function noticeReply({ status, title, explanation, url, links = [] }: Notice, settings: Settings): Reply {
  const anchors = links.map(({ label, href }) => html`<a href="${href}" target="_top">${label}</a>`);
  const page = html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${trustedMarkup(STYLE)}</style>
</head>
<body>
<main>
<p class="brand">Privet</p>
<h1>${title}</h1>
${url !== undefined && html`<p class="url">${url}</p>`}
<div class="explanation">${explanation}</div>
${anchors.length > 0 && html`<nav>${anchors}</nav>`}
${supportLine(settings)}
</main>
</body>
</html>
`;
  const headers = [['Content-Security-Policy', POLICY]] as const;
  return { status, type: 'text/html; charset=utf-8', headers, body: Buffer.from(page.markup) };
}
