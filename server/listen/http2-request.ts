import { causeOf } from '../base/system-error.ts';
import { Failure } from '../http/failure.ts';
import type { Header } from '../http/headers.ts';
import { HeaderList, isNamed, isValidHeader, MAX_HEAD_BYTES, MAX_HEADERS } from '../http/headers.ts';
import { contradictsLength, WRONG_LENGTH } from '../wire/http2-bodies.ts';
import { isConnectionHeader, readFields, readLength } from '../wire/http2-fields.ts';
import type { InboundMessage } from '../wire/http2-inbound.ts';

export interface RequestHead {
  readonly method: string;
  readonly address: string;
  readonly headers: HeaderList;
  readonly length: number | undefined;
}

/** Node's HTTP/1 client would put a method in upper case, and then misread the response to "head". */
const METHOD = /^[A-Z][A-Z_-]*$/;
const PATH = /^\/[!-~\x80-\xff]*$/;

function checkForHttp1(headers: HeaderList): void {
  const forbidden = headers.entries.find(isConnectionHeader)?.[0];
  if (forbidden) throw new Error(`HTTP/2 has no header ${forbidden}.`);
  if (headers.tokens('te').some((token) => token !== 'trailers')) throw new Error('TE may only say "trailers".');
}

/** Rules and HTTP/1 sites get `Host` first, and one `Cookie`. */
function asInHttp1(headers: HeaderList, authority: string | undefined): HeaderList {
  const cookies = headers.entries.filter((header) => isNamed(header, 'cookie')).map(([, value]) => value);
  if (cookies.length > 1) headers.set('Cookie', cookies.join('; '));
  if (authority === undefined) return headers;
  const host: Header = ['Host', authority];
  if (!isValidHeader(host)) throw new Error('Its :authority is not valid.');
  // One that differs stays, and is refused as a second Host.
  headers.removeWhere(([name, value]) => name === 'Host' && value.toLowerCase() === authority.toLowerCase());
  return new HeaderList([host, ...headers.entries]);
}

function translate(fields: readonly Header[], message: InboundMessage): RequestHead {
  const { pseudo, headers: sent } = readFields(fields);
  const method = pseudo.get(':method') ?? '';
  const address = pseudo.get(':path') ?? '';
  if (!METHOD.test(method)) throw new Error('Its method is not valid.');
  if (!PATH.test(address)) throw new Error('It has no valid path.');
  if (pseudo.get(':scheme') !== 'https') throw new Failure('misdirected', 'This tunnel carries https:// only.');
  checkForHttp1(sent);
  const length = readLength(sent);
  if (contradictsLength(message, length)) throw new Error(WRONG_LENGTH);
  return { method, address, headers: asInHttp1(sent, pseudo.get(':authority')), length };
}

/** Refuses whatever could mean something else once it is written as HTTP/1. Throws Failure. */
export function readRequestHead(message: InboundMessage): RequestHead {
  if (!message.fields) {
    throw new Failure('too-many-headers', `Privet takes up to ${MAX_HEADERS}, and ${MAX_HEAD_BYTES / 1024} KB.`);
  }
  try {
    return translate(message.fields, message);
  } catch (error) {
    throw error instanceof Failure ? error : new Failure('bad-request', causeOf(error));
  }
}
