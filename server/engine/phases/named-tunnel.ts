// A client that opens a tunnel to an address may name any site in its TLS hello. The name's rules then apply, but
// what they allow beyond the address's own needs proof that the address is that site's.

import { OFF } from '../../../shared/actions/changes.ts';
import type { Decision } from '../../../shared/rules/decision.ts';
import type { Target } from '../../../shared/rules/target.ts';
import type { AskedAddress } from '../../http/client.ts';
import type { Decide } from '../exchange/decide.ts';
import type { DecidedInquiry } from '../exchange/exchange.ts';

export function skipsCertificateCheck({ actions }: Decision): boolean {
  return actions.has('ignore-certificate-errors');
}

/** False where a rule has sent the request to another site. */
export function leadsToAddress(target: Target, asked: AskedAddress): boolean {
  return target.host === asked.name && target.port === asked.target.port;
}

/**
 * What is blocked at the address stays so under any name. Only a rule that covers both, as `/` does, gives way to an
 * exception for the name, and only where the site will have to prove that name.
 */
export function keepAddressBlocks(inquiry: DecidedInquiry, asked: AskedAddress, decide: Decide): void {
  const { decision, request } = inquiry;
  if (decision.actions.has('block')) return;
  const authority = asked.target.authority.replace(/:443$/, '');
  const target = { ...asked.target, authority, path: request.target.path };
  const byAddress = decide({ ...inquiry, request: { ...request, target } });
  if (!byAddress.actions.has('block')) return;
  const isProven = asked.isConfirmed || !skipsCertificateCheck(asked.decision);
  const binding = byAddress.matches.filter((rule) => !isProven || !decision.matches.includes(rule));
  const last = binding.findLast(({ section }) => section.changes.has('block'));
  if (last && last.section.changes.get('block') !== OFF) decision.apply(last);
}
