import type { HeaderList } from './headers.ts';

const HOP_BY_HOP = new Set(['keep-alive', 'proxy-connection', 'te', 'upgrade', 'http2-settings']);
const PROXY_AUTHENTICATION = new Set(['proxy-authorization', 'proxy-authenticate']);
/** `Connection` cannot take these away: without them the next hop would misread the message. */
const ESSENTIAL = new Set(['connection', 'content-length', 'transfer-encoding', 'host']);

interface HopOptions {
  readonly keepsProxyAuthentication: boolean;
  readonly keepsUpgrade: boolean;
}

/** Removes the headers that concern one connection only. `Connection` and the framing are set when the message is sent. */
export function removeHopByHop(headers: HeaderList, { keepsProxyAuthentication, keepsUpgrade }: HopOptions): void {
  const listed = new Set(headers.tokens('connection'));
  headers.removeWhere((header) => {
    const name = header[0].toLowerCase();
    if (name === 'upgrade' && keepsUpgrade) return false;
    if (PROXY_AUTHENTICATION.has(name) && !keepsProxyAuthentication) return true;
    return HOP_BY_HOP.has(name) || (listed.has(name) && !ESSENTIAL.has(name));
  });
}
