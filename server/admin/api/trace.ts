import type { FastifyInstance } from 'fastify';
import { explainUrl } from '../../../shared/api/trace.ts';
import { parseTypedUrl } from '../../../shared/rules/target.ts';
import { textToBytes } from '../../../shared/text/bytes.ts';
import type { FilteringSwitch } from '../../engine/exchange/filtering-switch.ts';
import { explain } from '../../engine/trace/explain.ts';
import type { Tracer } from '../../engine/trace/trace-request.ts';
import { type Header, isValidHeader, parseHeader } from '../../http/headers.ts';
import { ApiError } from '../visit/api-error.ts';
import { askedClient, route } from './route.ts';

function readHeader(line: string, index: number): Header {
  const header = parseHeader(textToBytes(line.trim()));
  if (!isValidHeader(header)) throw new ApiError(400, `Header ${index + 1} is not of the form "Name: value".`);
  return header;
}

export function addTraceRoutes(app: FastifyInstance, tracer: Tracer, filtering: FilteringSwitch): void {
  route(app, explainUrl, ({ exchange, body: { url, method, headers = [], tags = [], device } }) => {
    const target = parseTypedUrl(url);
    if (!target) throw new ApiError(400, 'This is not a valid http:// or https:// URL.');
    const question = {
      target,
      client: askedClient(exchange, device),
      method,
      headers: headers.map(readHeader),
      tags: tags.map(textToBytes),
    };
    return explain(tracer, exchange.snapshot, question, filtering.isOn);
  });
}
