import type { PageRuleNote, PageRulesReport } from '../../shared/api/page-rules.ts';
import type { InspectionTrouble } from '../../shared/api/request-log.ts';
import type { Rule } from '../../shared/rules/actions-compiler.ts';
import type { Exchange, Verdict } from '../engine/exchange/exchange.ts';
import { identityOf } from '../engine/exchange/identity.ts';
import type { Question } from '../engine/trace/trace-request.ts';
import type { Header } from '../http/headers.ts';
import type { Protocol } from '../http/messages.ts';
import { withoutQuotedSecrets, withoutSecrets } from './secrets.ts';

export type RuleNote = Pick<Rule, 'file' | 'line' | 'text' | 'source'>;

/** The headers that are on one side only. One whose value changed is in both lists. */
export interface HeaderEdits {
  readonly removed: readonly Header[];
  readonly added: readonly Header[];
}

/** What is kept of an exchange. It can be given to the tracer as it is. It holds no socket, body or snapshot. */
export interface LoggedRequest extends Question {
  /** Grows with each request, also from one run to the next. */
  readonly id: number;
  readonly startedAt: number;
  /** Undefined while a tunnel is open. */
  milliseconds: number | undefined;
  /** The address that the client is known by. */
  readonly identity: string;
  readonly kind: Exchange['kind'];
  readonly method: string;
  readonly clientProtocol: Protocol;
  /** Undefined where no site answered. */
  readonly siteProtocol: Protocol | undefined;
  /** As the client sent them, without cookie and authorization values. */
  readonly headers: readonly Header[];
  readonly verdict: Exclude<Verdict, 'admin'>;
  readonly reason: string | undefined;
  /** The rule that blocked, redirected or unblocked it. */
  readonly rule: RuleNote | undefined;
  readonly refusedCertificate: boolean | undefined;
  readonly refusedPort: number | undefined;
  readonly inspectionTrouble: InspectionTrouble | undefined;
  readonly isEnabled: boolean;
  readonly isForced: boolean;
  readonly status: number | undefined;
  bytesSent: number;
  readonly requestEdits: HeaderEdits;
  readonly responseEdits: HeaderEdits;
  readonly filterHits: Exchange['filterHits'];
  readonly pageRules: Exchange['pageRules'];
}

const NO_EDITS: HeaderEdits = { removed: [], added: [] };
/** Comparing takes the square of this. */
const MAX_COMPARED_HEADERS = 200;
const MAX_PAGE_RULES = 50;
const MAX_PAGE_RULE_LENGTH = 300;

const notes = new WeakMap<Rule, RuleNote>();

/** A slice keeps the whole file or URL that it was cut from in memory. Joining it to another makes the engine copy it. */
export function detach(text: string): string {
  return ` ${text}`.slice(1);
}

/** A rule leads to its whole section. */
function noteOf(rule: Rule): RuleNote {
  let note = notes.get(rule);
  if (!note) {
    note = { file: rule.file, line: rule.line, text: detach(rule.text), source: rule.source };
    notes.set(rule, note);
  }
  return note;
}

function cutShort(rule: PageRuleNote): PageRuleNote {
  if (rule.text.length <= MAX_PAGE_RULE_LENGTH) return rule;
  return { ...rule, text: detach(`${rule.text.slice(0, MAX_PAGE_RULE_LENGTH)}…`) };
}

/** A few sites get hundreds of rules, which each of their rows would repeat. */
function abridge({ off, rules, generic, lifted }: PageRulesReport): PageRulesReport {
  return {
    off,
    rules: rules.slice(0, MAX_PAGE_RULES).map(cutShort),
    omitted: rules.length > MAX_PAGE_RULES ? rules.length - MAX_PAGE_RULES : undefined,
    generic,
    lifted: lifted.slice(0, MAX_PAGE_RULES).map(({ rule, by }) => ({ rule: cutShort(rule), by })),
  };
}

function missingFrom(others: readonly Header[], headers: readonly Header[]): readonly Header[] {
  const isKept = (header: Header): boolean =>
    others.includes(header) || others.some((other) => other[1] === header[1] && other[0] === header[0]);
  return withoutSecrets(headers.filter((header) => !isKept(header)));
}

/** The usual case, in one pass: undefined unless `after` is `before` with some headers taken out. */
function onlyRemoved(before: readonly Header[], after: readonly Header[]): Header[] | undefined {
  const removed: Header[] = [];
  let kept = 0;
  for (const header of before) {
    if (kept < after.length && header === after[kept]) kept++;
    else removed.push(header);
  }
  return kept === after.length ? removed : undefined;
}

/** Done now, because it needs the secret values and lets go of all the headers that stayed. */
function editsBetween(before: readonly Header[], after: readonly Header[]): HeaderEdits {
  if (before === after || before.length > MAX_COMPARED_HEADERS) return NO_EDITS;
  const removed = onlyRemoved(before, after);
  if (removed) return { removed: withoutSecrets(removed), added: NO_EDITS.added };
  return { removed: missingFrom(after, before), added: missingFrom(before, after) };
}

export function toLoggedRequest(
  exchange: Exchange,
  verdict: LoggedRequest['verdict'],
  id: number,
  now: number,
  inspectionTrouble?: InspectionTrouble,
): LoggedRequest {
  const { client, received, request, response, outcome } = exchange;
  const rule = outcome.rule ?? (verdict === 'blocked' ? undefined : exchange.decision.decidingRule('block'));
  const tunnelStatus = verdict === 'tunnelled' ? 200 : undefined;
  const reason = verdict === 'failed' ? withoutQuotedSecrets(outcome.reason ?? '') : outcome.reason;
  return {
    id,
    startedAt: exchange.startedAt,
    milliseconds: now - exchange.startedAt,
    client: { host: client.host, listener: client.listener },
    identity: identityOf(exchange),
    kind: exchange.kind,
    method: request.method,
    clientProtocol: exchange.arrival.protocol,
    siteProtocol: response?.protocol,
    target: received.target,
    headers: withoutSecrets(received.headers),
    verdict,
    reason: reason && detach(reason),
    rule: rule && noteOf(rule),
    refusedCertificate: outcome.refusedCertificate,
    refusedPort: outcome.refusedPort,
    inspectionTrouble,
    isEnabled: exchange.isEnabled,
    isForced: exchange.isForced,
    status: exchange.status ?? response?.status ?? tunnelStatus,
    bytesSent: exchange.bytesSent,
    requestEdits: exchange.route ? editsBetween(received.headers, request.headers.entries) : NO_EDITS,
    responseEdits: response ? editsBetween(response.received.entries, response.headers.entries) : NO_EDITS,
    filterHits: exchange.filterHits,
    pageRules: exchange.pageRules && abridge(exchange.pageRules),
  };
}
