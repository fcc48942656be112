import type { Decision } from '../../../shared/rules/decision.ts';
import type { Target } from '../../../shared/rules/target.ts';
import { bytesToText } from '../../../shared/text/bytes.ts';
import type { Snapshot } from '../../config/snapshot.ts';
import { type Header, HeaderList } from '../../http/headers.ts';
import { isAdminHost } from '../../http/own-addresses.ts';
import { allowsTunnel } from '../effects/limit-connect.ts';
import type { Lists } from '../effects/page-rules.ts';
import { tagRequest } from '../effects/tagging.ts';
import type { Decide } from '../exchange/decide.ts';
import type { Inquiry } from '../exchange/exchange.ts';
import type { Judges, Prediction } from './predict.ts';
import { predictAfterRewrite } from './rewrite.ts';

/** A request that is only imagined. */
export interface Question {
  readonly target: Target;
  readonly client: Inquiry['client'];
  readonly method?: string;
  readonly headers?: readonly Header[];
  /** Set as if a tagger had made them. */
  readonly tags?: readonly string[];
}

export interface Trace {
  readonly decision: Decision;
  readonly prediction: Prediction;
  /** The URL is HTTPS and its host is not inspected, so the decision is the one for the tunnel, without the path. */
  readonly isPathHidden: boolean;
}

function imagine(snapshot: Snapshot, question: Question): Inquiry {
  const { target, client, method = 'GET', headers = [] } = question;
  const request = { method, target, version: '1.1', headers: new HeaderList(headers) } as const;
  return { snapshot, client, isEnabled: true, kind: 'plain', request };
}

/** Tells what the proxy would do with a request under a snapshot, with filtering switched on. */
export class Tracer {
  readonly lists: Lists;
  readonly #decide: Decide;
  readonly #judges: Judges;

  constructor(decide: Decide, judges: Judges, lists: Lists) {
    this.lists = lists;
    this.#decide = decide;
    this.#judges = judges;
  }

  trace(snapshot: Snapshot, question: Question): Trace {
    const { target, client } = question;
    // A tunnel to the admin host names is always opened by Privet itself.
    if (target.scheme === 'https' && !isAdminHost(target.host)) {
      // Of a request's headers, a browser shows only this one to the proxy when it asks for a tunnel.
      const headers = question.headers?.filter(([name]) => /^user-agent$/i.test(name));
      const connect = { client, headers, method: 'CONNECT', target: { ...target, path: '/' } };
      const tunnel: Inquiry = { ...imagine(snapshot, connect), kind: 'tunnel' };
      const decision = this.#judge(tunnel, question.tags);
      const isPathHidden = !decision.actions.has('https-inspection');
      if (isPathHidden || !allowsTunnel(decision.actions, snapshot, target.port)) {
        return { decision, prediction: predictAfterRewrite(tunnel, decision, this.#judges), isPathHidden };
      }
    }
    return this.traceInTheClear(snapshot, question);
  }

  /** As if the proxy saw the whole request, as it does with plain HTTP and inspected HTTPS. */
  traceInTheClear(snapshot: Snapshot, question: Question): Trace {
    const inquiry = imagine(snapshot, question);
    const decision = this.#judge(inquiry, question.tags);
    const prediction = predictAfterRewrite(inquiry, decision, this.#judges);
    return { decision, prediction: this.#withFateAsPage(prediction, snapshot, question), isPathHidden: false };
  }

  /** The actions for the whole URL, before any tagger has run. */
  decideUntagged(snapshot: Snapshot, question: Question): Decision {
    return this.#decide(imagine(snapshot, question));
  }

  /** Without headers a request has no type, but whoever types a URL may well mean the page. */
  #withFateAsPage(prediction: Prediction, snapshot: Snapshot, question: Question): Prediction {
    if (prediction.verdict !== 'allowed' || question.headers?.length) return prediction;
    const asPage = this.#judge(imagine(snapshot, { ...question, headers: [['Accept', 'text/html']] }), question.tags);
    const rule = asPage.actions.has('block') ? asPage.decidingRule('block') : undefined;
    if (rule?.source !== 'list') return prediction;
    const asPageSentence = `Opened as a page, it is blocked by ${rule.file}:${rule.line}: ${bytesToText(rule.text)}`;
    return { ...prediction, sentence: `${prediction.sentence} ${asPageSentence}` };
  }

  #judge(inquiry: Inquiry, tags: readonly string[] = []): Decision {
    const decision = this.#decide(inquiry);
    for (const tag of tags) decision.addTag(tag);
    tagRequest({ ...inquiry, decision }, this.#judges.lines, 'HTTP/1.1');
    return decision;
  }
}
