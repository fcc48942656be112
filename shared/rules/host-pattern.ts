import { isGlob, matchesGlob } from './glob.ts';

/** The host part of a URL pattern. An outer dot stands for any number of labels on that side. */
export interface HostPattern {
  /** The labels in lower case, joined by dots. */
  readonly name: string;
  readonly openLeft: boolean;
  readonly openRight: boolean;
  /** The labels one by one; kept only where the name cannot be compared as plain text. */
  readonly globs?: readonly string[];
}

/** A host name prepared for matching. */
export interface HostName {
  readonly name: string;
  readonly labels: readonly string[];
}

export function toHostName(host: string): HostName {
  const labels = host.split('.');
  if (!labels.includes('')) return { name: host, labels };
  const filled = labels.filter((label) => label !== '');
  return { name: filled.join('.'), labels: filled };
}

export function parseHostPattern(text: string): HostPattern {
  const openLeft = text.startsWith('.');
  const openRight = text.endsWith('.');
  const { name, labels } = toHostName(text.toLowerCase().slice(openLeft ? 1 : 0));
  return { name, openLeft, openRight, globs: openRight || isGlob(name) ? labels : undefined };
}

function matchesAt(globs: readonly string[], labels: readonly string[], offset: number): boolean {
  for (let index = 0; index < globs.length; index++) {
    if (!matchesGlob(globs[index] ?? '', labels[offset + index] ?? '')) return false;
  }
  return true;
}

export function matchesHost({ name, openLeft, openRight, globs }: HostPattern, host: HostName): boolean {
  if (!globs) {
    if (host.name === name) return true;
    return openLeft && host.name.endsWith(name) && host.name[host.name.length - name.length - 1] === '.';
  }
  const spare = host.labels.length - globs.length;
  const last = openLeft ? spare : Math.min(0, spare);
  for (let offset = openRight ? 0 : Math.max(0, spare); offset <= last; offset++) {
    if (matchesAt(globs, host.labels, offset)) return true;
  }
  return false;
}
