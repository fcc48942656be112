import type { Header } from './headers.ts';
import { type HeaderList, isNamed, isValidHeader, namedAnyOf } from './headers.ts';

const isHopByHop = namedAnyOf('keep-alive', 'proxy-connection', 'te', 'upgrade', 'http2-settings');
const isProxyAuthentication = namedAnyOf('proxy-authorization', 'proxy-authenticate');
/** `Connection` cannot take these away: without them the next hop would misread the message. */
const isEssential = namedAnyOf('connection', 'content-length', 'transfer-encoding', 'host');

/** In a trailer these would get past the rules, or be taken for framing by whoever merges trailers into the head. */
const isForHeadOnly = namedAnyOf('trailer', 'cookie', 'set-cookie', 'authorization');

interface HopOptions {
  readonly keepsProxyAuthentication: boolean;
  readonly keepsUpgrade: boolean;
}

/** The further headers that `Connection` names; undefined in the usual case, where it names none. */
function listedNames(headers: HeaderList): Set<string> | undefined {
  const names = headers.tokens('connection');
  return names.every((name) => name === 'keep-alive') ? undefined : new Set(names);
}

/** Removes the headers that concern one connection only. `Connection` and the framing are set when the message is sent. */
export function removeHopByHop(headers: HeaderList, { keepsProxyAuthentication, keepsUpgrade }: HopOptions): void {
  const listed = listedNames(headers);
  headers.removeWhere((header) => {
    if (keepsUpgrade && isNamed(header, 'upgrade')) return false;
    if (!keepsProxyAuthentication && isProxyAuthentication(header)) return true;
    return isHopByHop(header) || (listed?.has(header[0].toLowerCase()) === true && !isEssential(header));
  });
}

/** The trailers that may be passed on. */
export function passableTrailers(trailers: readonly Header[]): Header[] {
  const unwanted = [isHopByHop, isProxyAuthentication, isEssential, isForHeadOnly];
  return trailers.filter((trailer) => isValidHeader(trailer) && !unwanted.some((isUnwanted) => isUnwanted(trailer)));
}
