// Lists that are written as the configuration of a name server: dnsmasq, Unbound, BIND, or a response policy zone.

import { normalHostName } from '../../../shared/text/host-name.ts';
import type { Skipped } from '../unusable-rule.ts';
import { type HostLine, isBlockable, NOWHERE } from './host-lines.ts';
import type { HostForm } from './host-table.ts';

type Reading = HostLine | Skipped;

const DNSMASQ = /^(address|local|server)\s*=\s*\/(\S*)\/([^\s/]*)(?:\s+#.*)?$/;
const UNBOUND_ZONE = /^local-zone:\s*["']?([^\s"']+)["']?\s+["']?(\w+)/;
const UNBOUND_DATA = /^local-data:\s*["']([^"']*)["']/;
const UNBOUND_BLOCKS = /^((always_|inform_)?(deny|refuse|redirect)|always_(nxdomain|nodata|null)|static)$/;
const BIND_ZONE = /^zone\s+"([^"]+)"\s*(?:IN\s*)?\{\s*type\s+(?:master|primary)\s*;/i;
const RECORD = /^([^\s#$|/]+)\s+(?:(?:\d+[smhdw]?|IN)\s+){0,2}(CNAME|A|AAAA)\s+([^\s;]+)\s*(?:;.*)?$/i;
const RPZ_BLOCKS = new Set(['.', '*.', 'rpz-drop.']);
const ZONE_ORIGIN = /^\$ORIGIN\s+(\S+)/;
/** What stands around the rules: a zone's own records, and Unbound's heading. */
const FRAME = /^(server:$|\$TTL\s|([\w@.-]+\s+){0,3}(SOA|NS)\s)/;
const SOA_NUMBERS = /^[\d\s()smhdw]+(;|$)/i;

const NO_RULE: HostLine = { form: 'domain', names: [] };
const NOT_A_BLOCK: Skipped = { skipped: 'it tells a name server how to answer, and does not block' };

function blocking(form: HostForm, written: readonly string[]): Reading {
  const names = written.map((name) => normalHostName(name.replace(/^\*?\./, ''))).filter(isBlockable);
  return names.length > 0 ? { form, names } : { skipped: 'it names no host that can be blocked' };
}

function readDnsmasq([, directive, names = '', target = '']: RegExpExecArray): Reading {
  // As a server, "#" means the usual ones, and the loopback address is a real one.
  const isNowhere = directive === 'address' ? target === '#' || NOWHERE.has(target) : /^(0\.0\.0\.0|::)$/.test(target);
  return target === '' || isNowhere ? blocking('domain', names.split('/')) : NOT_A_BLOCK;
}

/** Reads the lines of one file. */
export class ResolverLines {
  /** A zone's own name, which ends the names that are written in full. */
  #origin: string | undefined;
  #isZone = false;

  /** Undefined for a line of any other kind. */
  read(line: string): Reading | undefined {
    const dnsmasq = DNSMASQ.exec(line);
    if (dnsmasq) return readDnsmasq(dnsmasq);
    const [, zone, type = 'static'] = UNBOUND_ZONE.exec(line) ?? BIND_ZONE.exec(line) ?? [];
    if (zone) return UNBOUND_BLOCKS.test(type) ? blocking('domain', [zone]) : NOT_A_BLOCK;
    const record = RECORD.exec(UNBOUND_DATA.exec(line)?.[1] ?? line);
    if (record) return this.#readRecord(record);
    const origin = ZONE_ORIGIN.exec(line)?.[1];
    if (origin) this.#origin = `.${origin.toLowerCase()}`;
    const isFrame = origin !== undefined || FRAME.test(line) || (this.#isZone && SOA_NUMBERS.test(line));
    this.#isZone ||= isFrame;
    return isFrame ? NO_RULE : undefined;
  }

  #readRecord([, owner = '', type = '', target = '']: RegExpExecArray): Reading {
    const origin = this.#origin;
    const name = origin && owner.toLowerCase().endsWith(origin) ? owner.slice(0, -origin.length) : owner;
    if (/\.rpz-[a-z-]+\.?$/i.test(name)) return { skipped: 'it is about addresses or name servers, not about a host' };
    const form = name.startsWith('*.') ? 'domain' : 'hosts';
    const answer = target.toLowerCase();
    if (answer === 'rpz-passthru.') return { ...blocking(form, [name]), isException: true };
    const isBlock = (type.toUpperCase() === 'CNAME' ? RPZ_BLOCKS : NOWHERE).has(answer);
    return isBlock ? blocking(form, [name]) : NOT_A_BLOCK;
  }
}
