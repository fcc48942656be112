import { splitUrlPattern } from './pattern.ts';
import { isPlainHost } from './plain-host.ts';
import { isWellFormedPortList, parsePortList } from './port-list.ts';

/** Why a URL pattern that loads will not match what its writer meant. */
export interface PatternMistake {
  readonly kind: 'scheme' | 'backslash' | 'ipv6' | 'port' | 'cidr' | 'character';
  readonly message: string;
}

function mistake(kind: PatternMistake['kind'], cause: string, advice: string): PatternMistake {
  return { kind, message: `this pattern matches nothing: ${cause}; ${advice}` };
}

function cidrAdvice(address: string, bits: number): string {
  if (bits % 8 !== 0 || bits > 32) return 'write the range with wildcards, as in 192.168.*.*';
  const labels = address.split('.').map((label, index) => (index < bits / 8 ? label : '*'));
  return `write ${labels.join('.')}`;
}

function hasUsablePort(ports: string): boolean {
  return parsePortList(ports).some(([first, last]) => last > 0 && first <= Math.min(last, 65535));
}

/** `text` must be a URL pattern that parses. */
export function findPatternMistake(text: string): PatternMistake | undefined {
  if (isPlainHost(text)) return undefined;
  const scheme = /^[a-z*]+:\/\//i.exec(text)?.[0];
  if (scheme) return mistake('scheme', `patterns have no "${scheme}"`, `write ${text.slice(scheme.length)}`);
  const { host, hostIsRegex, ports, path } = splitUrlPattern(text);
  if (!hostIsRegex && host.includes('\\')) {
    const plain = host.replace(/\\+/g, '');
    return mistake('backslash', 'the host is not a regular expression', `write it without backslashes: ${plain}`);
  }
  if (ports?.includes(':') && /^\[?[\da-f]*$/i.test(host) && !isWellFormedPortList(ports)) {
    return mistake('ipv6', 'the first ":" starts the port', 'write IPv6 addresses in angle brackets, as in <::1>');
  }
  if (ports !== undefined && !hasUsablePort(ports)) {
    return mistake('port', `"${ports}" is not a port`, 'write a number, a range or a list, as in :80,8000-8999');
  }
  if (/^\/\d\d?$/.test(path) && /^\d+(\.\d+){3}$/.test(host)) {
    return mistake('cidr', `"${path}" is read as a path, not a network size`, cidrAdvice(host, Number(path.slice(1))));
  }
  const stray = hostIsRegex ? undefined : /[ \t^|"<>{}@]/.exec(host)?.[0];
  if (stray) return mistake('character', `no host name contains "${stray}"`, 'write one host or path a line');
  return undefined;
}
