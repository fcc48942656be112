import { Body } from './body.ts';
import { formatHttpDate } from './dates.ts';
import { type Header, HeaderList } from './headers.ts';
import type { ClientResponse } from './messages.ts';
import { usualStatusText } from './vocabulary.ts';

/** An answer that Privet makes itself. */
export interface Reply {
  readonly status: number;
  readonly type?: string;
  readonly headers?: readonly Header[];
  readonly body: Buffer;
  /** Its URL changes with its content, so browsers may keep it. */
  readonly isLasting?: boolean;
}

/** `location` is bytes; those that no URL may hold are percent-encoded, so it cannot break out of its header. */
export function redirectReply(location: string): Reply {
  const encode = (byte: string): string => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
  return {
    status: 302,
    headers: [['Location', location.replace(/[^!-~]|["<>\\^`{|}]/g, encode)]],
    body: Buffer.alloc(0),
  };
}

/** Only what is lasting may be cached: a changed rule must hold at once. */
export function toClientResponse({ status, type, headers = [], body, isLasting }: Reply): ClientResponse {
  const contentType: Header[] = type === undefined ? [] : [['Content-Type', type]];
  const date = formatHttpDate(Date.now());
  return {
    status,
    statusText: usualStatusText(status),
    headers: new HeaderList([
      ...contentType,
      ...headers,
      ['Cache-Control', isLasting ? 'private, max-age=604800, immutable' : 'no-store'],
      ['Date', date],
    ]),
    length: String(body.length),
    body: Body.of(body),
    isDowngraded: false,
  };
}
