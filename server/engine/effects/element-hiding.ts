import { hostOf } from '../../../shared/rules/target.ts';
import type { Steps } from '../../../shared/steps.ts';
import { isWithinDomain } from '../../../shared/text/host-name.ts';
import { runPolitely } from '../../base/run-politely.ts';
import { HeaderList } from '../../http/headers.ts';
import type { Blocklists } from '../../lists/blocklists.ts';
import { allowStyle } from '../../lists/hiding/csp.ts';
import { insertStyle, isUtf16, startsAsDocument } from '../../lists/hiding/insert-style.ts';
import { pageFeatures } from '../../lists/hiding/page-features.ts';
import type { SelectorPicker } from '../../lists/match/adblock-engine.ts';
import { isSwitchedOff } from '../../lists/match/block-rules.ts';
import { resourceTypeOf } from '../../lists/match/request-facts.ts';
import type { Exchange, ProxyResponse } from '../exchange/exchange.ts';
import { mediaTypeOf } from './content-types.ts';
import type { Effect } from './effect.ts';

const POLICY_HEADERS = ['content-security-policy', 'content-security-policy-report-only'];
/** A later "304 Not Modified" would keep an outdated style, and bring a policy that lacks its hash. */
const VALIDATORS = ['etag', 'last-modified'];

function isHtmlToShow(response: ProxyResponse): boolean {
  const { headers } = response;
  if (mediaTypeOf(response) !== 'text/html') return false;
  const sentType = headers.get('content-type') ?? '';
  if (!/^text\/html/i.test(sentType) || /utf-?(16|32)|ucs-?2/i.test(sentType)) return false;
  return !/^attachment/i.test(headers.get('content-disposition') ?? '');
}

function isExempt({ isEnabled, decision, snapshot, received }: Exchange): boolean {
  if (!isEnabled || isSwitchedOff(decision, 'block') || isSwitchedOff(decision, 'filter')) return true;
  const host = hostOf(received.target);
  return snapshot.settings.hidingExceptions.some(({ value }) => isWithinDomain(host, value));
}

/** One rule for each selector, because a browser drops a whole rule for one selector that it does not know. */
function* styleSheetFor(page: string, picker: SelectorPicker): Steps<string> {
  for (const features of pageFeatures(page)) {
    picker.add(features);
    yield;
  }
  const rules = picker.selectors().map((selector) => `${selector}{display:none!important}`);
  return rules.join('');
}

async function hideElements(
  page: string,
  { headers }: ProxyResponse,
  picker: SelectorPicker,
): Promise<Buffer | undefined> {
  const css = await runPolitely(styleSheetFor(page, picker));
  const styled = css === '' ? undefined : insertStyle(page, css);
  if (styled === undefined) return undefined;
  for (const name of POLICY_HEADERS) headers.update(name, (policy) => allowStyle(policy, css));
  for (const name of VALIDATORS) headers.remove(name);
  return Buffer.from(styled, 'latin1');
}

/** Adds the blocklists' hiding rules to a page, as a style element. */
export function elementHiding(lists: Pick<Blocklists, 'matcher'>): Effect {
  return {
    when: 'always',
    body(exchange, response) {
      const { matcher } = lists;
      if (!matcher?.hidesElements || !isHtmlToShow(response) || isExempt(exchange)) return undefined;
      const { target, headers } = exchange.received;
      const type = resourceTypeOf(exchange.kind, target, new HeaderList(headers));
      const isNavigation = type === 'main_frame' || type === 'sub_frame';
      const picker = isNavigation || type === 'other' ? matcher.pickerFor(target) : undefined;
      if (!picker) return undefined;
      return async (body) => {
        const page = body.toString('latin1');
        const isDocument = startsAsDocument(page) || (isNavigation && /^\s*</.test(page));
        if (!isDocument || isUtf16(page)) return body;
        return (await hideElements(page, response, picker)) ?? body;
      };
    },
  };
}
