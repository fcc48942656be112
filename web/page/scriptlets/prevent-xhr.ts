import type { MadeUpBody, Rule } from '../../../shared/scriptlets/rules.ts';
import { withBlankFrames } from './support/frames.ts';
import { makeBody } from './support/made-up-body.ts';
import { defineProperty, deleteProperty, get, isObject, keys, type Scope, toText } from './support/natives.ts';
import { trackXhr } from './support/request.ts';
import { wrap } from './support/wrap.ts';

interface Pretence {
  readonly url: string;
  readonly isAsync: boolean;
  /** Present once the answer has begun. */
  headers?: Record<string, string>;
}

interface Answer {
  readonly type?: string;
  readonly fields: Pick<XMLHttpRequest, 'response' | 'responseText' | 'responseXML'>;
}

const FIELDS = ['readyState', 'responseURL', 'status', 'statusText', 'response', 'responseText', 'responseXML'];
const NativeEvent = Event;

function answerFor({ responseType }: XMLHttpRequest, body: MadeUpBody | undefined): Answer {
  const empty = { response: '', responseText: '', responseXML: null };
  if (responseType === 'json')
    return { type: 'application/json', fields: { ...empty, response: {}, responseText: '{}' } };
  if (responseType === 'document') {
    const page = document.implementation.createHTMLDocument();
    return { type: 'text/html', fields: { ...empty, response: page, responseXML: page } };
  }
  if (responseType === 'arraybuffer' || responseType === 'blob') {
    const response = responseType === 'blob' ? new Blob() : new ArrayBuffer(0);
    return { type: 'application/octet-stream', fields: { ...empty, response } };
  }
  if (body === undefined) return { fields: empty };
  const text = makeBody(body);
  return { type: 'text/plain', fields: { ...empty, response: text, responseText: text } };
}

async function play(xhr: XMLHttpRequest, pretence: Pretence, { type, fields }: Answer): Promise<void> {
  const stages = [{ responseURL: pretence.url }, { status: 200, statusText: 'OK' }, fields, {}];
  const length = fields.responseText.length;
  const headers = {
    date: new Date().toUTCString(),
    ...(type && { 'content-type': type }),
    ...(length > 0 && { 'content-length': `${length}` }),
  };
  const announce = (event: string): unknown => pretence.isAsync && xhr.dispatchEvent(new NativeEvent(event));
  for (const [index, stage] of stages.entries()) {
    if (pretence.isAsync) await undefined;
    if (index > 0) pretence.headers = headers;
    const shown = { ...stage, readyState: index + 1 };
    for (const name of keys(shown)) defineProperty(xhr, name, { value: get(shown, name), configurable: true });
    announce('readystatechange');
  }
  announce('load');
  announce('loadend');
}

function preventXhr({ request, body }: Rule<'prevent-xhr'>, scope: Scope): void {
  const { prototype } = scope.XMLHttpRequest;
  const NativeXhr = scope.XMLHttpRequest;
  const pretenceOf = trackXhr(scope, request, (args): Pretence => {
    return { url: toText(args[1]), isAsync: args.length < 3 || Boolean(args[2]) };
  });
  const played = new WeakSet<object>();
  wrap(prototype, ['open'], ({ self, proceed }) => {
    // An object that is used again must show the truth again.
    if (isObject(self) && played.delete(self)) for (const name of FIELDS) deleteProperty(self, name);
    return proceed();
  });
  wrap(prototype, ['send'], ({ self, proceed }) => {
    const pretence = pretenceOf(self);
    if (!pretence || !(self instanceof NativeXhr)) return proceed();
    played.add(self);
    void play(self, pretence, answerFor(self, body));
    return undefined;
  });
  wrap(prototype, ['getResponseHeader'], ({ self, args, proceed }) => {
    const headers = pretenceOf(self)?.headers;
    return headers ? (headers[toText(args[0]).toLowerCase()] ?? null) : proceed();
  });
  wrap(prototype, ['getAllResponseHeaders'], ({ self, proceed }) => {
    const headers = pretenceOf(self)?.headers;
    if (!headers) return proceed();
    const lines = keys(headers).map((name) => `${name}: ${headers[name]}\r\n`);
    return lines.join('');
  });
}

export default withBlankFrames(preventXhr);
