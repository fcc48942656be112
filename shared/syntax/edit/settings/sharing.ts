// The lines that let other devices in: `listen-address` beyond localhost, and `permit-access` for their networks.

import type { Sharing } from '../../../api/settings.ts';
import { bytesToText } from '../../../text/bytes.ts';
import { type ConfigLine, insertLines, linesNamed, removeLines } from './config-lines.ts';

const LOCALHOST_ADDRESS = /^(127\.0\.0\.1|\[::1\]|localhost):/i;
const WITH_LOCALHOST = /^(\*|\[\*\]|0\.0\.0\.0|\[::\]|):/;
const LOCALHOST_PERMIT = /^(127\.0\.0\.[01]|\[::1\]|localhost)(\/\d+)?$/i;
/** One address or network, without a port. */
const PLAIN_SOURCE = /^(\[[\da-f:.]+\]|[\w.-]+)(\/\d+)?$/i;
/** A shorter prefix takes in more than loopback. */
const LOOPBACK_BITS = { ipv4: 8, ipv6: 128 };

function firstWord({ words }: ConfigLine): string {
  return words[0] ?? '';
}

function isPlainPermit(line: ConfigLine): boolean {
  return line.name === 'permit-access' && line.words.length === 1 && PLAIN_SOURCE.test(firstWord(line));
}

function permitsLocalhost(line: ConfigLine): boolean {
  const [, host, bits] = LOCALHOST_PERMIT.exec(firstWord(line)) ?? [];
  if (!isPlainPermit(line) || host === undefined) return false;
  return bits === undefined || Number(bits.slice(1)) >= LOOPBACK_BITS[host.startsWith('127') ? 'ipv4' : 'ipv6'];
}

function listenLines(text: string): ConfigLine[] {
  return linesNamed(text, ['listen-address']);
}

function accessLines(text: string): ConfigLine[] {
  return linesNamed(text, ['permit-access', 'deny-access']);
}

function addressLines(text: string): ConfigLine[] {
  return listenLines(text).filter((line) => !LOCALHOST_ADDRESS.test(firstWord(line)));
}

function networkLines(text: string): ConfigLine[] {
  return accessLines(text).filter((line) => isPlainPermit(line) && !permitsLocalhost(line));
}

export function sharingOf(text: string): Sharing & { otherRules: string[] } {
  const others = accessLines(text).filter((line) => !isPlainPermit(line));
  return {
    addresses: addressLines(text).map(firstWord),
    networks: networkLines(text).map(firstWord),
    otherRules: others.map(({ content }) => bytesToText(content)),
  };
}

/** Of the values, those that no line has yet; and of the lines, those whose value is not wanted. */
function compare(lines: readonly ConfigLine[], values: readonly string[]): [added: string[], surplus: ConfigLine[]] {
  const added = [...new Set(values)].filter((value) => !lines.some((line) => firstWord(line) === value));
  return [added, lines.filter((line) => !values.includes(firstWord(line)))];
}

function setAddresses(text: string, addresses: readonly string[], port: number): string {
  const lines = listenLines(text);
  const hasLocalhost =
    lines.some((line) => LOCALHOST_ADDRESS.test(firstWord(line))) || addresses.some((it) => WITH_LOCALHOST.test(it));
  // With no line at all Privet listens on localhost, which the first new line would end.
  const needsLocalhost = !hasLocalhost && lines.length + addresses.length > 0;
  const [added] = compare(lines, needsLocalhost ? [`127.0.0.1:${port}`, ...addresses] : addresses);
  const longer = insertLines(
    text,
    { after: lines.at(-1) },
    added.map((address) => ['listen-address', address]),
  );
  const [, surplus] = compare(addressLines(longer), addresses);
  return removeLines(longer, surplus);
}

function setNetworks(text: string, networks: readonly string[]): string {
  const lines = accessLines(text);
  const own = lines.filter(permitsLocalhost).map(firstWord).join(' ');
  const localhost = [/127|localhost/i.test(own) ? [] : ['127.0.0.1'], /::1|localhost/i.test(own) ? [] : ['[::1]']];
  // With no line at all everyone is admitted, and with any line only those who are named.
  const needsLocalhost = lines.length + networks.length > 0;
  const [added] = compare(lines.filter(isPlainPermit), [...(needsLocalhost ? localhost.flat() : []), ...networks]);
  // The last match wins, so denials that were written by hand must stay behind the new permits.
  const denial = lines.find(({ name }) => name === 'deny-access');
  const position = denial ? { before: denial } : { after: lines.at(-1) ?? listenLines(text).at(-1) };
  const longer = insertLines(
    text,
    position,
    added.map((network) => ['permit-access', network]),
  );
  const [, surplus] = compare(networkLines(longer), networks);
  return removeLines(longer, surplus);
}

/** With two empty lists, only this machine is served. `port` is the one for localhost, where that needs a line. */
export function setSharing(text: string, { addresses, networks }: Sharing, port: number): string {
  return setNetworks(setAddresses(text, addresses, port), networks);
}
