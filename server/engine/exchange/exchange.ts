import type { PageRulesReport } from '../../../shared/api/page-rules.ts';
import type { Rule } from '../../../shared/rules/actions-compiler.ts';
import type { Decision } from '../../../shared/rules/decision.ts';
import type { Target } from '../../../shared/rules/target.ts';
import type { Route } from '../../../shared/syntax/route.ts';
import type { Snapshot } from '../../config/snapshot.ts';
import type { Body } from '../../http/body.ts';
import type { Client } from '../../http/client.ts';
import type { Header, HeaderList } from '../../http/headers.ts';
import type { ClientRequest, ClientResponse, RequestKind, SiteResponse } from '../../http/messages.ts';
import type { PageRules, Selection } from '../../lists/page/page-rules.ts';

export interface ProxyRequest {
  method: string;
  target: Target;
  version: '1.0' | '1.1';
  readonly headers: HeaderList;
  body?: Body;
}

export interface ProxyResponse extends SiteResponse {
  /** The status and headers as the site sent them. */
  readonly receivedStatus: number;
  readonly received: HeaderList;
  isDowngraded: boolean;
}

export type Verdict = 'forwarded' | 'tunnelled' | 'blocked' | 'redirected' | 'failed' | 'admin';

export interface Outcome {
  readonly verdict: Verdict;
  /** As text: a block's reason, a redirect's destination or a failure's cause. */
  readonly reason?: string;
  /** The rule that decided it. */
  readonly rule?: Rule;
  /** A tunnel that Privet looked into. It is not recorded, since the requests inside it are. */
  readonly isInspected?: boolean;
  /** A tunnel whose client would not talk TLS with Privet; exempting the host mends that. */
  readonly refusedCertificate?: boolean;
  /** The port of a tunnel that `limit-connect` refused. */
  readonly refusedPort?: number;
}

/** All that the rules may ask about a request. The tracer makes these up. */
export interface Inquiry {
  readonly snapshot: Snapshot;
  readonly client: Pick<Client, 'host' | 'listener' | 'tunnel'>;
  readonly kind: RequestKind;
  /** Filtering was switched on when the request came. */
  readonly isEnabled: boolean;
  readonly request: ProxyRequest;
}

export interface DecidedInquiry extends Inquiry {
  readonly decision: Decision;
}

/** What a search for the cause of a broken page does to one of that page's requests. */
export interface Trial {
  /** The browser is to forget what it has kept of the site. */
  readonly clearsCache: boolean;
  /** Turns off the actions and list rules that this round spares. Called whenever tags may have added some. */
  amendActions(): void;
  amendPageRules(selection: Selection, pages: PageRules): Selection;
  /** Undefined unless the search wants to see the pieces of a page or script. */
  textReader(): ((piece: Buffer) => void) | undefined;
}

/** One request on its way through the pipeline, and all that is known about it. */
export interface Exchange extends DecidedInquiry {
  readonly client: Client;
  /** What the listener handed in. Its headers are those of `request`, which the actions change. */
  readonly arrival: ClientRequest;
  readonly startedAt: number;
  /** The target and headers as the client sent them. */
  readonly received: { readonly target: Target; readonly headers: readonly Header[] };
  /** The user chose "go there anyway". */
  readonly isForced: boolean;
  /** The client opened Privet's port as it would a web site. */
  readonly isDirect: boolean;
  trial?: Trial;
  route?: Route;
  response?: ProxyResponse;
  /** What the listener was given to send. */
  sent?: ClientResponse;
  /** The status that the client got, once it has one. */
  status?: number;
  outcome: Outcome;
  /** The filters that changed something, with their number of hits. */
  readonly filterHits: { readonly name: string; hits: number }[];
  /** The lists' rules that it got, as a page. */
  pageRules?: PageRulesReport;
  /** Bytes of body, or of tunnel traffic, sent to the client. */
  bytesSent: number;
}
