import type { FastifyInstance } from 'fastify';
import {
  createAuthority,
  exemptHost,
  getInspection,
  type Inspection,
  setInspection,
} from '../../../shared/api/https.ts';
import type { Section } from '../../../shared/rules/actions-compiler.ts';
import { inspectionSections } from '../../../shared/rules/inspection.ts';
import { bytesToText } from '../../../shared/text/bytes.ts';
import { causeOf } from '../../base/system-error.ts';
import { decideForAnySite } from '../../clients/inspection.ts';
import type { LiveConfig } from '../../config/live-config.ts';
import type { Snapshot } from '../../config/snapshot.ts';
import type { AuthorityKeys } from '../../config/tls-files.ts';
import { exempt, findInspectAll, inspectAll, stopInspectingAll } from '../../editing/inspection-switch.ts';
import type { Exchange } from '../../engine/exchange/exchange.ts';
import { identityOf } from '../../engine/exchange/identity.ts';
import type { Certificates } from '../../tls/certificates.ts';
import { ApiError } from '../visit/api-error.ts';
import { requireEditing, route } from './route.ts';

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

function findOverruling(snapshot: Snapshot): Section | undefined {
  const section = decideForAnySite(snapshot)?.decidingRule('https-inspection')?.section;
  return section?.changes.get('https-inspection')?.type === 'off' ? section : undefined;
}

async function describeInspection({ snapshot }: LiveConfig, certificates: Certificates): Promise<Inspection> {
  const inspecting = inspectionSections(snapshot.rules.files, 'set').map(describeSection);
  const exempting = inspectionSections(snapshot.rules.files, 'off').map(describeSection);
  const partly = inspecting.length > 0 ? 'some' : 'off';
  const scope = findInspectAll(snapshot) ? 'all' : partly;
  const overruling = scope === 'all' ? findOverruling(snapshot) : undefined;
  const rules = { scope, inspecting, exempting, overruledBy: overruling && describeSection(overruling) } as const;
  try {
    const authority = await certificates.existingAuthority(snapshot);
    return { ...rules, authority: authority && describeAuthority(authority) };
  } catch (error) {
    return { ...rules, problem: causeOf(error) };
  }
}

export async function requireAuthority(config: LiveConfig, certificates: Certificates): Promise<void> {
  await certificates.authority(config.snapshot).catch((error: unknown) => {
    throw new ApiError(422, `There is no usable certificate authority: ${causeOf(error)}.`);
  });
}

export function addHttpsRoutes(app: FastifyInstance, config: LiveConfig, certificates: Certificates): void {
  async function describeFor(exchange: Exchange): Promise<Inspection> {
    const isDeviceInspected = config.snapshot.devices.find(identityOf(exchange))?.inspection?.isOn;
    return { ...(await describeInspection(config, certificates)), isDeviceInspected };
  }

  route(app, getInspection, ({ exchange }) => describeFor(exchange));
  route(app, createAuthority, async ({ exchange }) => {
    requireEditing(exchange);
    await requireAuthority(config, certificates);
    return describeFor(exchange);
  });
  route(app, setInspection, async ({ exchange, body }) => {
    requireEditing(exchange);
    if (body.inspectAll) await requireAuthority(config, certificates);
    await (body.inspectAll ? inspectAll(config) : stopInspectingAll(config));
    return describeFor(exchange);
  });
  route(app, exemptHost, async ({ exchange, body }) => {
    requireEditing(exchange);
    await exempt(config, body.host.trim());
    return describeFor(exchange);
  });
}
