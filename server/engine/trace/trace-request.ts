import type { Decision } from '../../../shared/rules/decision.ts';
import type { Target } from '../../../shared/rules/target.ts';
import type { Snapshot } from '../../config/snapshot.ts';
import { type Header, HeaderList } from '../../http/headers.ts';
import { isAdminHost } from '../../http/own-addresses.ts';
import type { Services } from '../../services.ts';
import { allowsTunnel } from '../effects/limit-connect.ts';
import { tagRequest } from '../effects/tagging.ts';
import { decide } from '../exchange/decide.ts';
import type { Inquiry } from '../exchange/exchange.ts';
import type { Prediction } from './predict.ts';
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

function judge(inquiry: Inquiry, tags: readonly string[] = []): Decision {
  const decision = decide(inquiry);
  for (const tag of tags) decision.addTag(tag);
  tagRequest({ ...inquiry, decision });
  return decision;
}

function imagine(services: Services, snapshot: Snapshot, question: Question): Inquiry {
  const { target, client, method = 'GET', headers = [] } = question;
  const request = { method, target, version: '1.1', headers: new HeaderList(headers) } as const;
  return { services, snapshot, client, isEnabled: true, kind: 'plain', request };
}

/** What the proxy would do if it saw the whole request, as it does with plain HTTP and inspected HTTPS. */
export function traceInTheClear(services: Services, snapshot: Snapshot, question: Question): Trace {
  const inquiry = imagine(services, snapshot, question);
  const decision = judge(inquiry, question.tags);
  return { decision, prediction: predictAfterRewrite(inquiry, decision), isPathHidden: false };
}

/** What the proxy would do with a request under a snapshot, with filtering switched on. */
export function traceRequest(services: Services, snapshot: Snapshot, question: Question): Trace {
  const { target, client } = question;
  // A tunnel to the admin host names is always opened by Privet itself.
  if (target.scheme === 'https' && !isAdminHost(target.host)) {
    // Of a request's headers, a browser shows only this one to the proxy when it asks for a tunnel.
    const headers = question.headers?.filter(([name]) => /^user-agent$/i.test(name));
    const connect = { client, headers, method: 'CONNECT', target: { ...target, path: '/' } };
    const tunnel: Inquiry = { ...imagine(services, snapshot, connect), kind: 'tunnel' };
    const decision = judge(tunnel, question.tags);
    const isPathHidden = !decision.actions.has('https-inspection');
    if (isPathHidden || !allowsTunnel(decision.actions, snapshot, target.port)) {
      return { decision, prediction: predictAfterRewrite(tunnel, decision), isPathHidden };
    }
  }
  return traceInTheClear(services, snapshot, question);
}
