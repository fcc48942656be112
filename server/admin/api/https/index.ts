import type { FastifyInstance } from 'fastify';
import {
  createAuthority,
  exemptHost,
  getInspection,
  type Inspection,
  setInspection,
} from '../../../../shared/api/https.ts';
import type { Section } from '../../../../shared/rules/actions-compiler.ts';
import { inspectionSections } from '../../../../shared/rules/inspection.ts';
import { bytesToText } from '../../../../shared/text/bytes.ts';
import { causeOf } from '../../../base/system-error.ts';
import type { AuthorityKeys } from '../../../config/tls-files.ts';
import { exempt, findInspectAll, inspectAll, stopInspectingAll } from '../../../editing/inspection-switch.ts';
import type { Services } from '../../../services.ts';
import { ApiError, requireEditing, route } from '../route.ts';

const SHOWN_PATTERNS = 4;

function describeSection({ file, line, rules }: Section): Inspection['inspecting'][number] {
  const patterns = rules.slice(0, SHOWN_PATTERNS).map(({ text }) => bytesToText(text));
  return { file, line, patterns, patternCount: rules.length };
}

function describeAuthority({ certificate, path }: AuthorityKeys): Inspection['authority'] {
  const { subject = '', fingerprint256: fingerprint, validTo } = certificate;
  const name = /^CN=(.*)$/m.exec(subject)?.[1] ?? subject.replaceAll('\n', ', ');
  return { name, fingerprint, validUntil: new Date(validTo).toISOString(), path };
}

async function describeInspection({ config: { snapshot }, certificates }: Services): Promise<Inspection> {
  const inspecting = inspectionSections(snapshot.rules.files, 'set').map(describeSection);
  const exempting = inspectionSections(snapshot.rules.files, 'off').map(describeSection);
  const partly = inspecting.length > 0 ? 'some' : 'off';
  const rules = { scope: findInspectAll(snapshot) ? 'all' : partly, inspecting, exempting } as const;
  try {
    const authority = await certificates.existingAuthority(snapshot);
    return { ...rules, authority: authority && describeAuthority(authority) };
  } catch (error) {
    return { ...rules, problem: causeOf(error) };
  }
}

async function requireAuthority({ config, certificates }: Services): Promise<void> {
  await certificates.authority(config.snapshot).catch((error: unknown) => {
    throw new ApiError(422, `There is no usable certificate authority: ${causeOf(error)}.`);
  });
}

export function addHttpsRoutes(app: FastifyInstance): void {
  route(app, getInspection, ({ exchange }) => describeInspection(exchange.services));
  route(app, createAuthority, async ({ exchange }) => {
    requireEditing(exchange);
    await requireAuthority(exchange.services);
    return describeInspection(exchange.services);
  });
  route(app, setInspection, async ({ exchange, body }) => {
    const { services } = exchange;
    requireEditing(exchange);
    if (body.inspectAll) await requireAuthority(services);
    await (body.inspectAll ? inspectAll : stopInspectingAll)(services.config);
    return describeInspection(services);
  });
  route(app, exemptHost, async ({ exchange, body }) => {
    requireEditing(exchange);
    await exempt(exchange.services.config, body.host.trim());
    return describeInspection(exchange.services);
  });
}
