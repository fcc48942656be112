import type { FastifyReply } from 'fastify';
import { NAVIGATION, PHONE_PATH } from '../../../shared/api/navigation.ts';
import { type Html, html } from '../../pages/html.ts';

export interface Page {
  readonly title: string;
  /** One plain sentence on what the page is for. */
  readonly description?: string;
  /** Links beside the title. */
  readonly actions?: Html;
  readonly content: Html;
  readonly status?: number;
}

/** The entry that a page stands under. The status page leads to all the others. */
const ENTRIES: Readonly<Record<string, string>> = { '/show-url-info': '/trace', [PHONE_PATH]: '/devices' };

function navigation(pagePath: string | undefined): Html[] {
  const currentPath = ENTRIES[pagePath ?? ''] ?? '/show-status';
  return NAVIGATION.map(({ label, path, icon }) => {
    const current = path === currentPath && html` aria-current="page"`;
    return html`<a href="${path}"${current}><svg viewBox="0 0 24 24" aria-hidden="true"><path d="${icon}"/></svg>${label}</a>`;
  });
}

/** Sends a server-rendered page in the app's frame. */
export function sendPage(reply: FastifyReply, page: Page): FastifyReply {
  const { title, description, actions, content, status = 200 } = page;
  const document = html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} · Privet</title>
<link rel="stylesheet" href="/privet.css">
<link rel="stylesheet" href="/server-pages.css">
<link rel="icon" href="/favicon.ico" type="image/svg+xml">
<link rel="search" href="/url-info-osd.xml" type="application/opensearchdescription+xml" title="Trace in Privet">
</head>
<body>
<div class="shell">
<a class="skip-link" href="#content">Skip to the content</a>
<header class="shell-bar">
<a class="brand" href="/">Privet</a>
<button class="menu-button" type="button" popovertarget="menu">Menu</button>
<nav id="menu" popover aria-label="Main">${navigation(reply.request.routeOptions.url)}</nav>
</header>
<main class="page server-page" id="content">
<div class="page-heading"><div><h1>${title}</h1>${description !== undefined && html`<p>${description}</p>`}</div>
${actions && html`<div class="page-actions">${actions}</div>`}</div>
${content}
</main>
</div>
</body>
</html>
`;
  return reply.code(status).type('text/html; charset=utf-8').send(document.markup);
}

export function sendRefusal(reply: FastifyReply, reason: string): FastifyReply {
  return sendPage(reply, {
    status: 403,
    title: 'Not allowed',
    content: html`<p class="callout warning">${reason}</p>`,
  });
}
