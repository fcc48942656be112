import { unguarded } from '../../../../shared/rules/regex-guard.ts';
import { RuleSet } from '../../../../shared/rules/rule-set.ts';
import { parseUrl, type Target } from '../../../../shared/rules/target.ts';
import { HeaderList } from '../../../http/headers.ts';
import { HostTableBuilder } from '../../compile/host-table.ts';
import { NetworkRuleCollector } from '../../compile/network-collector.ts';
import { RequestJudge } from '../../match/request-judge.ts';
import { NetworkRules } from '../network-rules.ts';

/** What a browser sends for each of the extension's types. */
export const HEADERS_BY_TYPE = {
  main_frame: { 'Sec-Fetch-Dest': 'document' },
  sub_frame: { 'Sec-Fetch-Dest': 'iframe' },
  script: { 'Sec-Fetch-Dest': 'script' },
  image: { 'Sec-Fetch-Dest': 'image' },
  stylesheet: { 'Sec-Fetch-Dest': 'style' },
  font: { 'Sec-Fetch-Dest': 'font' },
  media: { 'Sec-Fetch-Dest': 'video' },
  object: { 'Sec-Fetch-Dest': 'object' },
  xmlhttprequest: { 'Sec-Fetch-Dest': 'empty', 'Sec-Fetch-Mode': 'cors' },
  ping: { 'Sec-Fetch-Dest': 'empty', 'Ping-To': 'https://a.test/' },
  websocket: {},
  other: { 'Sec-Fetch-Dest': 'manifest' },
  popup: { 'Sec-Fetch-Dest': 'document', 'Sec-Fetch-Site': 'cross-site' },
};

export interface Asked {
  url: string;
  page: string;
  type: keyof typeof HEADERS_BY_TYPE;
  method: string;
  response?: { headers: Record<string, string>; address: string };
}

/** All that the rules do to one request. */
export interface Fate {
  isBlocked: boolean;
  standIn?: string;
  address?: string;
  policies?: string[];
  replacements?: number;
  hiding?: [generic: boolean, specific: boolean];
}

export function privetWith(lines: readonly string[], { isTrusted = true, blocksTunnels = false } = {}) {
  const collector = new NetworkRuleCollector(new HostTableBuilder());
  const skipped = lines.map((text, at) => collector.add(text, { list: 0, line: at + 1, isTrusted, blocksTunnels }));
  const network = new NetworkRules(collector.finish() ?? new Uint8Array(), ['List'], unguarded);
  const judge = new RequestJudge(network, ['List']);
  const decide = (url: string, sent: object = {}, method = 'GET', kind: 'plain' | 'upgrade' | 'tunnel' = 'plain') => {
    const target = parseUrl(url) as Target;
    const decision = RuleSet.none.resolve(target);
    const headers = new HeaderList(Object.entries(sent));
    judge.applyTo(decision, { kind, request: { method, target, headers } }, undefined);
    return decision;
  };
  const fateOf = ({ url, page, type, method, response }: Asked): Fate => {
    const headers = { ...HEADERS_BY_TYPE[type], Referer: page };
    const decision = decide(url, headers, method, type === 'websocket' ? 'upgrade' : 'plain');
    const { standIn, address, policies = [], replacements = [], judgeResponse } = decision.fromLists ?? {};
    if (decision.actions.has('block')) return { isBlocked: true, standIn: standIn?.value };
    if (response) judgeResponse?.(new HeaderList(Object.entries(response.headers)), response.address);
    if (decision.actions.has('block')) return { isBlocked: true, standIn: decision.fromLists?.standIn?.value };
    const hiding = type === 'main_frame' ? network.hidingFor(parseUrl(url) as Target) : undefined;
    return {
      isBlocked: false,
      address: address?.value,
      policies: policies.map(({ value }) => value[1]).sort(),
      replacements: replacements.length,
      hiding: hiding && [hiding.isGenericOn, hiding.isSpecificOn],
    };
  };
  return { skipped, decide, fateOf };
}
