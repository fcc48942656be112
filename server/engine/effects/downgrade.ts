import type { ServerResponse } from 'node:http';
import type { Effect } from './effect.ts';

/** Node writes "HTTP/1.1" into every status line, and has no setting for it. */
function answerAsVersion10(outgoing: ServerResponse): void {
  // `writeHead` calls this private method with the finished status line.
  const internals = outgoing as ServerResponse & { _storeHeader(statusLine: string, headers: unknown): void };
  const storeHeader = internals._storeHeader.bind(outgoing);
  internals._storeHeader = (statusLine, headers) => storeHeader(statusLine.replace('HTTP/1.1', 'HTTP/1.0'), headers);
  outgoing.useChunkedEncodingByDefault = false;
  outgoing.shouldKeepAlive = false;
}

export const downgradeHttpVersion: Effect = {
  when: ['downgrade-http-version'],
  request(exchange) {
    // HTTP/1.0 has no upgrades.
    if (exchange.kind === 'plain') exchange.request.version = '1.0';
  },
  response: ({ outgoing }) => answerAsVersion10(outgoing),
};
