import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { parseUrl } from '../../../shared/rules/target.ts';
import { formatEndpoint } from '../../../shared/syntax/route.ts';
import { replacementImage } from '../../engine/effects/block.ts';
import type { Exchange } from '../../engine/exchange/exchange.ts';
import { html } from '../../pages/html.ts';
import { BLANK_IMAGE, type Image, PATTERN_IMAGE } from '../../pages/images.ts';
import { hasTrustedReferrer } from '../visit/guard.ts';
import { sendRefusal } from '../visit/layout.ts';
import { exchangeOf, originOf, proxyAddressFor, queryValue } from '../visit/visit.ts';

function sendImage(reply: FastifyReply, { type, data }: Image): FastifyReply {
  return reply.type(type).header('Cache-Control', 'max-age=600').send(data);
}

/** `auto` follows `set-image-blocker`; filters use it. Like Privoxy, it goes by the first letter. */
function sendBanner(request: FastifyRequest, reply: FastifyReply): FastifyReply {
  const kind = (queryValue(request, 'type') ?? 'auto').charAt(0).toLowerCase();
  if (kind === 'b' || kind === 't') return sendImage(reply, BLANK_IMAGE);
  if (kind !== 'a') return sendImage(reply, PATTERN_IMAGE);
  const { type, headers = [], body } = replacementImage(exchangeOf(request).decision.actions, 200);
  if (type !== undefined) return reply.type(type).send(body);
  const location = headers[0]?.[1] ?? '';
  // Following a link to this very page would never end.
  const blank = /\/send-banner\?type=[bt]/i.test(location) ? BLANK_IMAGE : PATTERN_IMAGE;
  return parseUrl(location)?.path.startsWith('/send-banner') ? sendImage(reply, blank) : reply.redirect(location);
}

/** There is no DIRECT to fall back on: with Privet down, traffic meant for Tor must not leave in the clear. */
function proxyAutoConfig(exchange: Exchange): string {
  return `function FindProxyForURL(url, host) {
  if (isPlainHostName(host) || !/^(https?|wss?):/.test(url)) return "DIRECT";
  return ${JSON.stringify(`PROXY ${formatEndpoint(proxyAddressFor(exchange))}`)};
}
`;
}

function searchDescription(exchange: Exchange): string {
  return html`<?xml version="1.0" encoding="UTF-8"?>
<OpenSearchDescription xmlns="http://a9.com/-/spec/opensearch/1.1/">
<ShortName>Trace in Privet</ShortName>
<Description>Shows which of Privet's rules apply to a URL.</Description>
<InputEncoding>UTF-8</InputEncoding>
<Url type="text/html" template="${originOf(exchange)}/show-url-info?url={searchTerms}"/>
</OpenSearchDescription>
`.markup;
}

export function addSmallFiles(app: FastifyInstance): void {
  app.get('/send-banner', sendBanner);
  app.get('/t', (_request, reply) => sendImage(reply, BLANK_IMAGE));
  app.get('/robots.txt', (_request, reply) => reply.type('text/plain').send('User-agent: *\nDisallow: /\n'));
  for (const path of ['/favicon.ico', '/error-favicon.ico']) {
    app.get(path, (_request, reply) => reply.sendFile('icon.svg'));
  }
  for (const path of ['/wpad.dat', '/proxy.pac']) {
    app.get(path, (request, reply) =>
      reply.type('application/x-ns-proxy-autoconfig').send(proxyAutoConfig(exchangeOf(request))),
    );
  }
  app.get('/url-info-osd.xml', (request, reply) =>
    reply.type('application/opensearchdescription+xml').send(searchDescription(exchangeOf(request))),
  );
  app.get('/send-stylesheet', (request, reply) => {
    if (hasTrustedReferrer(exchangeOf(request))) return reply.sendFile('privet.css');
    return sendRefusal(reply, "The style sheet is for Privet's own pages.");
  });
}
