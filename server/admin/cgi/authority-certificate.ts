import type { FastifyReply, FastifyRequest } from 'fastify';
import { html } from '../../pages/html.ts';
import type { Certificates } from '../../tls/certificates.ts';
import { sendPage } from '../visit/layout.ts';
import { exchangeOf } from '../visit/visit.ts';

/** Every client may have it. It is written out from the parsed certificate, so the key beside it cannot slip in. */
export async function sendAuthorityCertificate(
  request: FastifyRequest,
  reply: FastifyReply,
  certificates: Certificates,
): Promise<FastifyReply> {
  const { snapshot } = exchangeOf(request);
  const authority = await certificates.existingAuthority(snapshot).catch(() => undefined);
  if (!authority) {
    const content = html`<p>Privet has no usable certificate authority. <a href="/https">Set up HTTPS inspection</a> first.</p>`;
    return sendPage(reply, { status: 404, title: 'No certificate yet', content });
  }
  reply.type('application/x-x509-ca-cert').header('Content-Disposition', 'inline; filename="privet-ca.crt"');
  return reply.send(authority.certificate.toString());
}
