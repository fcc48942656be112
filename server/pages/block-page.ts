import type { Rule } from '../../shared/rules/actions-compiler.ts';
import { describeSource } from '../../shared/rules/rule-source.ts';
import type { Target } from '../../shared/rules/target.ts';
import { formatUrl } from '../../shared/rules/target.ts';
import type { Settings } from '../../shared/syntax/settings.ts';
import { bytesToText } from '../../shared/text/bytes.ts';
import { FORCE_PREFIX } from '../http/force-prefix.ts';
import type { RequestKind } from '../http/messages.ts';
import { ADMIN_ORIGIN } from '../http/own-addresses.ts';
import type { Reply } from '../http/reply.ts';
import { type Html, html } from './html.ts';
import { noticeReply } from './notice.ts';

interface Link {
  readonly label: string;
  readonly href: string;
}

/** The request that is refused, and why. */
interface Refusal {
  readonly kind: RequestKind;
  readonly snapshot: { readonly settings: Settings };
  readonly received: { readonly target: Target };
  readonly outcome: { readonly reason?: string; readonly rule?: Rule };
}

function urlOf({ received }: Refusal): string {
  return bytesToText(formatUrl(received.target));
}

/** A tunnel has no path to put the prefix in. */
function forceLinks({ kind, snapshot, received }: Refusal): Link[] {
  if (snapshot.settings.enforceBlocks || kind === 'tunnel') return [];
  const forced = formatUrl({ ...received.target, path: FORCE_PREFIX + received.target.path });
  return [{ label: 'Go there anyway', href: bytesToText(forced) }];
}

/** This page has the blocked site's origin and can hold no token, so the choice is confirmed in the app. */
function decideLinks(refusal: Refusal): Link[] {
  const { enforceBlocks, enableEditActions } = refusal.snapshot.settings;
  if (enforceBlocks || !enableEditActions) return [];
  return [{ label: 'Unblock…', href: `${ADMIN_ORIGIN}/log?decide=${encodeURIComponent(urlOf(refusal))}` }];
}

function refusalPage(refusal: Refusal, title: string, explanation: Html, moreLinks: readonly Link[] = []): Reply {
  const url = urlOf(refusal);
  const why = { label: 'See why', href: `${ADMIN_ORIGIN}/show-url-info?url=${encodeURIComponent(url)}` };
  const links = [why, ...forceLinks(refusal), ...moreLinks];
  return noticeReply({ status: 403, title, url, explanation, links }, refusal.snapshot.settings);
}

function matchOf(rule: Rule): Html {
  // A list's reason already quotes its rule.
  if (rule.source === 'list') return html`<p>That rule is in ${describeSource(rule)}.</p>`;
  return html`<p>It matches <code>${bytesToText(rule.text)}</code> in ${describeSource(rule)}.</p>`;
}

/** Explains the refusal's outcome. */
export function blockPage(refusal: Refusal): Reply {
  const { reason = 'No reason was given.', rule } = refusal.outcome;
  const explanation = html`<p><strong>${reason}</strong></p>${rule && matchOf(rule)}`;
  return refusalPage(refusal, 'Blocked by Privet', explanation, decideLinks(refusal));
}

export function untrustedPage(refusal: Refusal): Reply {
  const links = refusal.snapshot.settings.trustInfoUrls.map((url) => html`<li><a href="${url}">${url}</a></li>`);
  const policy = links.length > 0 && html`<p>More about this policy:</p><ul>${links}</ul>`;
  const explanation = html`<p>This proxy allows only trusted sites and those that they link to.</p>${policy}`;
  return refusalPage(refusal, 'This site is not trusted', explanation);
}
