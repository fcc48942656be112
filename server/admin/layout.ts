import type { FastifyReply } from 'fastify';
import { NAVIGATION } from '../../shared/api/navigation.ts';
import { type Html, html } from '../pages/html.ts';

export interface Page {
  readonly title: string;
  readonly content: Html;
  readonly status?: number;
}

function navigation(currentPath: string | undefined): Html[] {
  return NAVIGATION.map(({ label, path, icon }) => {
    const current = path === currentPath && html` aria-current="page"`;
    return html`<a href="${path}"${current}><svg viewBox="0 0 24 24" aria-hidden="true"><path d="${icon}"/></svg>${label}</a>`;
  });
}

/** Sends a server-rendered page in the app's frame. */
export function sendPage(reply: FastifyReply, { title, content, status = 200 }: Page): FastifyReply {
  const page = html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} · Privet</title>
<link rel="stylesheet" href="/privet.css">
<link rel="icon" href="/favicon.ico" type="image/svg+xml">
<link rel="search" href="/url-info-osd.xml" type="application/opensearchdescription+xml" title="Trace in Privet">
</head>
<body>
<div class="shell">
<header class="shell-bar">
<a class="brand" href="/">Privet</a>
<nav aria-label="Main">${navigation(reply.request.routeOptions.url)}</nav>
</header>
<main class="page">
<h1>${title}</h1>
${content}
</main>
</div>
</body>
</html>
`;
  return reply.code(status).type('text/html; charset=utf-8').send(page.markup);
}

export function sendRefusal(reply: FastifyReply, reason: string): FastifyReply {
  return sendPage(reply, { status: 403, title: 'Not allowed', content: html`<p class="callout">${reason}</p>` });
}
