import { getDomain } from 'tldts-experimental';
import { RecentMap } from '../../../shared/recent-map.ts';
import { defaultPortOf, hostOf, type Target } from '../../../shared/rules/target.ts';
import type { UrlText } from './glob.ts';
import { keyOfHost } from './keys.ts';
import { MAX_URL_LENGTH, TYPE } from './rule.ts';

export interface HostFacts {
  readonly name: string;
  /** The registered domain, or the name where it has none. */
  readonly domain: string;
  /** All that a rule may call it: itself, its parent domains, and those with `.*` for the public suffix. */
  readonly names: readonly string[];
  readonly keysAsPage: readonly number[];
  readonly keysAsTarget: readonly number[];
}

/** A request as the lists see it. */
export interface ListedRequest extends UrlText {
  readonly url: string;
  readonly method: string;
  /** More than one bit where the type is in doubt. */
  readonly types: number;
  readonly host: HostFacts;
  readonly page: HostFacts;
}

const MAX_HOST_LENGTH = 255;
const recentHosts = new RecentMap<string, HostFacts>(2500);

function withParents(name: string): string[] {
  const names = [name];
  for (let dot = name.indexOf('.'); dot >= 0; dot = name.indexOf('.', dot + 1)) names.push(name.slice(dot + 1));
  return names;
}

function studyHost(name: string): HostFacts {
  const domain = getDomain(name, { allowPrivateDomains: true, extractHostname: false });
  const stem = domain && name.slice(0, name.length - domain.length + domain.indexOf('.'));
  const names = [...withParents(name), ...(stem ? withParents(stem).map((each) => `${each}.*`) : [])];
  return {
    name,
    domain: domain ?? name,
    names,
    keysAsPage: names.map((each) => keyOfHost('from', each)),
    keysAsTarget: names.map((each) => keyOfHost('to', each)),
  };
}

function factsOf(target: Target): HostFacts {
  const name = target.host.includes(':') ? `[${target.host}]` : hostOf(target).slice(-MAX_HOST_LENGTH);
  const known = recentHosts.get(name);
  if (known) return known;
  // A slice of a request's head would keep all of that alive.
  const facts = studyHost(structuredClone(name));
  recentHosts.set(facts.name, facts);
  return facts;
}

export function describeRequest(target: Target, types: number, page: Target = target, method = 'GET'): ListedRequest {
  const { scheme, port, path } = target;
  const host = factsOf(target);
  const protocol = types === TYPE.websocket ? scheme.replace('http', 'ws') : scheme;
  const authority = port === defaultPortOf(scheme) ? host.name : `${host.name}:${port}`;
  const url = `${protocol}://${authority}${path.slice(0, MAX_URL_LENGTH)}`.slice(0, MAX_URL_LENGTH);
  const hostStart = protocol.length + '://'.length;
  const hostEnd = hostStart + host.name.length;
  const lowerUrl = url.toLowerCase();
  return { url, lowerUrl, hostStart, hostEnd, method, types, host, page: page === target ? host : factsOf(page) };
}
