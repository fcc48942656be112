// The page that a phone opens from the QR code. It needs no password.

import type { FastifyInstance } from 'fastify';
import { PHONE_PATH } from '../../../shared/api/navigation.ts';
import { PHONE_GUIDES, type PhoneGuide } from '../../../shared/devices/phone-guides.ts';
import { guessSystem } from '../../../shared/devices/system.ts';
import { formatEndpoint } from '../../../shared/syntax/route.ts';
import type { Arrivals } from '../../clients/arrivals.ts';
import type { AuthorityKeys } from '../../config/tls-files.ts';
import type { Exchange } from '../../engine/exchange/exchange.ts';
import { identityOf } from '../../engine/exchange/identity.ts';
import { isAdminHost } from '../../http/own-addresses.ts';
import { type Html, html } from '../../pages/html.ts';
import type { Certificates } from '../../tls/certificates.ts';
import { type Page, sendPage } from '../visit/layout.ts';
import { exchangeOf, proxyAddressFor, sentHeader } from '../visit/visit.ts';

const PROOF_PATH = `${PHONE_PATH}/works.svg`;
const BLANK_IMAGE = '<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>';

function steps(guides: readonly PhoneGuide[], part: 'proxy' | 'trust'): Html[] {
  return guides.map(
    (guide) => html`<h3>${guide.name}</h3><ol>${guide[part].map((step) => html`<li>${step}</li>`)}</ol>`,
  );
}

/** Only Privet answers to p.p, so the image loads only through it, and over HTTPS only where it is trusted. */
function check(scheme: 'http' | 'https', label: string): Html {
  return html`<div><dt>${label}</dt><dd><span class="badge" role="status" data-proof="${scheme}://p.p${PROOF_PATH}">Checking…</span></dd></div>`;
}

function certificatePart(authority: AuthorityKeys | undefined, guides: readonly PhoneGuide[]): Html {
  if (!authority) {
    return html`<p>Privet has no certificate, since it inspects no HTTPS. There is nothing to do here.</p>`;
  }
  return html`<p>This lets Privet filter inside HTTPS pages. You can skip it where this device is not inspected.</p>
<p><a class="button" href="/ca.crt">Download the certificate</a></p>
${steps(guides, 'trust')}
<p>Before you trust it, compare its SHA-256 fingerprint with the one on Privet’s own machine:</p>
<code class="copyable">${authority.certificate.fingerprint256}</code>`;
}

function phonePage(exchange: Exchange, system: string | undefined, authority: AuthorityKeys | undefined): Page {
  const proxy = proxyAddressFor(exchange);
  const likely = PHONE_GUIDES.filter(({ systems }) => systems.includes(system ?? ''));
  const guides = likely.length > 0 ? likely : PHONE_GUIDES;
  const content = html`<section class="card phone-step"><h2>1. Set the proxy</h2>
<dl class="facts"><div><dt>Server</dt><dd><code class="copyable">${proxy.host}</code></dd></div>
<div><dt>Port</dt><dd><code class="copyable">${proxy.port}</code></dd></div></dl>
${steps(guides, 'proxy')}
<p>Or choose the automatic kind, with <code>http://${formatEndpoint(proxy)}/proxy.pac</code>.</p></section>
<section class="card phone-step"><h2>2. Trust the certificate</h2>${certificatePart(authority, guides)}</section>
<section class="card phone-step" id="check"><h2>3. Check</h2>
<dl class="facts">${check('http', 'Goes through Privet')}${authority && check('https', 'Trusts the certificate')}</dl>
<p><a class="button" href="${PHONE_PATH}?at=${Date.now()}#check">Check again</a></p></section>
<script type="module" src="/phone-check.js"></script>`;
  return { title: 'Connect this device', description: `Privet knows it as ${identityOf(exchange)}.`, content };
}

export function addPhonePage(app: FastifyInstance, arrivals: Arrivals, certificates: Certificates): void {
  app.get(PHONE_PATH, async (request, reply) => {
    const exchange = exchangeOf(request);
    const system = guessSystem(sentHeader(exchange, 'user-agent'));
    arrivals.noteOpening(identityOf(exchange), system);
    const authority = await certificates.existingAuthority(exchange.snapshot).catch(() => undefined);
    return sendPage(reply, phonePage(exchange, system, authority));
  });
  app.get(PROOF_PATH, (request, reply) => {
    const exchange = exchangeOf(request);
    const { host, scheme } = exchange.received.target;
    if (!isAdminHost(host)) return reply.callNotFound();
    arrivals.noteProof(identityOf(exchange), scheme === 'https');
    return reply.type('image/svg+xml').send(BLANK_IMAGE);
  });
}
