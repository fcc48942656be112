import type { Header } from './headers.ts';

/** An answer that Privet makes itself. */
export interface Reply {
  readonly status: number;
  readonly type?: string;
  readonly headers?: readonly Header[];
  readonly body: Buffer;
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

/** The reply's headers as Node's flat list. None may be cached: a changed rule must hold at once. */
export function replyHeaders({ type, headers = [], body }: Reply): string[] {
  const contentType = type === undefined ? [] : ['Content-Type', type];
  return [...contentType, ...headers.flat(), 'Cache-Control', 'no-store', 'Content-Length', String(body.length)];
}
