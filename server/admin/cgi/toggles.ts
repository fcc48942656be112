import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { bytesToText, textToBytes } from '../../../shared/text/bytes.ts';
import type { ClientTags } from '../../engine/exchange/client-tags.ts';
import type { Exchange } from '../../engine/exchange/exchange.ts';
import type { FilteringSwitch } from '../../engine/exchange/filtering-switch.ts';
import { identityOf } from '../../engine/exchange/identity.ts';
import { isAdminHost } from '../../http/own-addresses.ts';
import { type Html, html } from '../../pages/html.ts';
import { hasTrustedReferrer, isLoopbackClient } from '../visit/guard.ts';
import { sendPage, sendRefusal } from '../visit/layout.ts';
import { exchangeOf, queryValue } from '../visit/visit.ts';

const UNTRUSTED_REFERRER = "This link works only from Privet's own pages, or from a trusted-cgi-referer.";

function toggle(request: FastifyRequest, reply: FastifyReply, filtering: FilteringSwitch): FastifyReply {
  const exchange = exchangeOf(request);
  if (!exchange.snapshot.settings.enableRemoteToggle) {
    return sendRefusal(
      reply,
      'Switching Privet on and off from here needs "enable-remote-toggle 1" in the configuration.',
    );
  }
  const wish = queryValue(request, 'set');
  if (wish === 'enable' || wish === 'disable' || wish === 'toggle') {
    if (!isLoopbackClient(exchange)) return sendRefusal(reply, 'Only a client on this machine may switch Privet here.');
    if (!hasTrustedReferrer(exchange)) return sendRefusal(reply, UNTRUSTED_REFERRER);
    filtering.set(wish === 'toggle' ? !filtering.isOn : wish === 'enable');
  }
  const content = filtering.isOn
    ? html`<p>Privet is enabled: the rules apply.</p><p><a class="button" href="/toggle?set=disable">Switch off</a></p>`
    : html`<p>Privet is disabled: it forwards everything unchanged.</p>
<p><a class="button primary" href="/toggle?set=enable">Switch on</a></p>`;
  return sendPage(reply, {
    title: filtering.isOn ? 'Filtering is on' : 'Filtering is off',
    content: html`<section class="card">${content}</section>`,
  });
}

function tagRow(exchange: Exchange, tags: ClientTags, tag: string, description: string): Html {
  const left = tags.secondsLeft(identityOf(exchange), tag);
  const link = (label: string, state: number, expires: number): Html => {
    const href = `/toggle-client-tag?tag=${encodeURIComponent(bytesToText(tag))}&toggle-state=${state}&expires=${expires}`;
    return html`<a class="button" href="${href}">${label}</a> `;
  };
  const onState = Number.isFinite(left) ? `On for ${left} s` : 'On';
  const lifetime = exchange.snapshot.settings.clientTagLifetime;
  const buttons =
    left === undefined ? [link('Switch on', 1, 0), link(`On for ${lifetime} s`, 1, 1)] : link('Switch off', 0, 0);
  return html`<tr><td><code>${bytesToText(tag)}</code><br><span class="dim">${description}</span></td>
<td>${left === undefined ? 'Off' : onState}</td><td class="buttons">${buttons}</td></tr>`;
}

function clientTags(request: FastifyRequest, reply: FastifyReply, tags: ClientTags): FastifyReply {
  const exchange = exchangeOf(request);
  const rows = [...exchange.snapshot.settings.clientTags].map(([tag, description]) =>
    tagRow(exchange, tags, tag, description),
  );
  const table =
    rows.length > 0
      ? html`<table class="rows">${rows}</table>`
      : html`<p>There are none. Define one with <code>client-specific-tag</code> in the configuration.</p>`;
  const description = `A tag switches on the sections that name it, for ${identityOf(exchange)} only.`;
  return sendPage(reply, {
    title: 'Client tags',
    description,
    content: html`<section class="card">${table}</section>`,
  });
}

function toggleClientTag(request: FastifyRequest, reply: FastifyReply, tags: ClientTags): FastifyReply {
  const exchange = exchangeOf(request);
  if (!hasTrustedReferrer(exchange)) return sendRefusal(reply, UNTRUSTED_REFERRER);
  const { settings } = exchange.snapshot;
  const tag = textToBytes(queryValue(request, 'tag') ?? '');
  const seconds = queryValue(request, 'expires') === '1' ? settings.clientTagLifetime : Number.POSITIVE_INFINITY;
  if (queryValue(request, 'toggle-state') !== '1') tags.disable(identityOf(exchange), tag);
  else if (settings.clientTags.has(tag)) tags.enable(identityOf(exchange), tag, seconds);
  // Through the proxy, it leads where Privoxy's does.
  const site = isAdminHost(exchange.received.target.host) ? '//config.privoxy.org' : '';
  return reply.redirect(`${site}/client-tags`);
}

export function addTogglePages(app: FastifyInstance, filtering: FilteringSwitch, tags: ClientTags): void {
  app.get('/toggle', (request, reply) => toggle(request, reply, filtering));
  app.get('/client-tags', (request, reply) => clientTags(request, reply, tags));
  app.get('/toggle-client-tag', (request, reply) => toggleClientTag(request, reply, tags));
}
