import { Failure } from '../http/failure.ts';
import type { SiteRequest } from '../http/messages.ts';
import { isIdempotent } from '../http/messages.ts';

/** A connection failed a request in a way that another connection need not. */
export class Unanswered extends Failure {
  readonly fate: 'not processed' | 'perhaps processed';
  /** `served others` means that trying again gets somewhere, however often it is needed. */
  readonly circumstance: 'served others' | 'needs HTTP/1.1' | undefined;

  constructor(message: string, fate: Unanswered['fate'], circumstance?: Unanswered['circumstance']) {
    super('no-response', message);
    this.fate = fate;
    this.circumstance = circumstance;
  }
}

export function clientLeft(): Failure {
  return new Failure('no-response', 'The client left before an answer came.');
}

/** It may be sent again even where the site has acted on it, and all of it is at hand for that. */
export function isRepeatable({ method, body }: SiteRequest): boolean {
  return isIdempotent(method) && (body === undefined || body.hasArrived);
}

export function maySendAgain(request: SiteRequest, error: unknown): boolean {
  if (!(error instanceof Unanswered) || request.body?.canRepeat === false) return false;
  return error.fate === 'not processed' || isRepeatable(request);
}
