// Nearly every line of a large file is a plain host, so those are read by a shorter way and kept in less memory.
import type { HostPattern } from './host-pattern.ts';

const PLAIN_HOST = /^[a-z\d_.-]*[a-z\d_-]$/;

/** A name in lower case, perhaps after a dot, with no wildcard, port or path. */
export function isPlainHost(text: string): boolean {
  return PLAIN_HOST.test(text) && !text.includes('..');
}

/** One small object that is both the pattern and its host part. Never copy it: a copy has no getters, and so no host. */
export class PlainHostPattern implements HostPattern {
  readonly name: string;
  readonly openLeft: boolean;

  constructor(text: string) {
    this.openLeft = text.startsWith('.');
    this.name = this.openLeft ? text.slice(1) : text;
  }

  get kind(): 'url' {
    return 'url';
  }

  get host(): HostPattern {
    return this;
  }

  get openRight(): boolean {
    return false;
  }
}
