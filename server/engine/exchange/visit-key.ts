import { createHash } from 'node:crypto';
import { formatUrl } from '../../../shared/rules/target.ts';
import type { Inquiry } from './exchange.ts';

/** Stands for one client's requests for one URL. It is a digest, since a URL can be very long. */
export function visitKey({ client, request }: Inquiry, url: string = formatUrl(request.target)): string {
  return createHash('sha256').update(`${client.host} ${url}`).digest('base64');
}
