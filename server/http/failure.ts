import { causeOf } from '../base/system-error.ts';
import type { Header } from './headers.ts';

/** Each way in which a request can fail, with the status and title of its page. The statuses are Privoxy's. */
export const FAILURES = {
  'bad-request': { status: 400, title: 'Invalid request' },
  'bad-rewrite': { status: 400, title: 'A rule made this request invalid' },
  'access-denied': { status: 403, title: 'Access denied' },
  loop: { status: 403, title: 'Privet does not connect to itself' },
  'unknown-host': { status: 404, title: 'No such host' },
  misdirected: { status: 421, title: 'Not the site of this connection' },
  'too-many-headers': { status: 431, title: 'Too many headers' },
  internal: { status: 500, title: 'Something went wrong' },
  'not-implemented': { status: 501, title: 'Not forwarded' },
  'bad-response': { status: 502, title: "The site's answer is unusable" },
  'bad-certificate': { status: 502, title: "The site's certificate cannot be trusted" },
  'tls-failed': { status: 502, title: 'No secure connection' },
  'no-response': { status: 502, title: 'The site did not answer' },
  'connect-failed': { status: 503, title: 'Cannot connect' },
  'forwarding-failed': { status: 503, title: 'Forwarding failed' },
  timeout: { status: 504, title: 'The site took too long' },
} as const;

type FailureKind = keyof typeof FAILURES;

/** Ends a request with a page that says why. The message is a sentence for the user, as text. */
export class Failure extends Error {
  readonly kind: FailureKind;
  readonly status: number;
  readonly headers: readonly Header[];

  constructor(kind: FailureKind, message: string, answer: { status?: number; headers?: readonly Header[] } = {}) {
    super(message);
    this.kind = kind;
    this.status = answer.status ?? FAILURES[kind].status;
    this.headers = answer.headers ?? [];
  }
}

/** For the error with which a request's body ended. */
export function brokenRequest(error: unknown): Failure {
  return new Failure('bad-request', `The request's body is unusable. ${causeOf(error)}`);
}
