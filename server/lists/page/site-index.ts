import { getPublicSuffix } from 'tldts-experimental';
import { RecentMap } from '../../../shared/recent-map.ts';
import type { RegexGuard } from '../../../shared/rules/regex-guard.ts';
import type { Origin } from '../../../shared/syntax/diagnostics.ts';
import type { CompiledRules, Mention, StoredRule } from './compiled-rules.ts';
import { findText, textAt } from './text-table.ts';

/** A rule that holds on a host, or that lifts its like there. */
export interface Finding {
  readonly position: number;
  readonly rule: StoredRule;
  readonly isLifting: boolean;
  /** Missing where it holds for every path. */
  readonly coversPath?: (path: string) => boolean;
}

interface PatternEntry {
  readonly coversHost: (host: string) => boolean;
  readonly findings: readonly Finding[];
}

const MAX_REMEMBERED_HOSTS = 500;

/** "a.b.test", "b.test" and "test". */
function suffixesOf(name: string): string[] {
  return name.split('.').map((_label, at, labels) => labels.slice(at).join('.'));
}

/** The ways in which a rule can name a host: by itself or a parent, or with ".*" for its public suffix. */
function namesOf(host: string): string[] {
  const suffix = getPublicSuffix(host, { allowPrivateDomains: true, extractHostname: false });
  const entities = suffix && suffix !== host ? suffixesOf(host.slice(0, -suffix.length - 1)) : [];
  return [...suffixesOf(host), ...entities.map((entity) => `${entity}.*`)];
}

/** Finds the rules that name a site. They stay packed until a page of that site is asked for. */
export class SiteIndex {
  readonly #compiled: CompiledRules;
  readonly #everywhere: readonly Finding[];
  readonly #patterns: readonly PatternEntry[];
  readonly #byHost = new RecentMap<string, readonly Finding[]>(MAX_REMEMBERED_HOSTS);

  constructor(compiled: CompiledRules, guard: RegexGuard, originOf: (rule: StoredRule) => Origin) {
    this.#compiled = compiled;
    this.#everywhere = this.#named('*');
    this.#patterns = compiled.patterns.map(([{ host, path, safeLength }, mentions]) => {
      const origin = originOf(this.ruleAt(mentions[0]?.[0] ?? 0));
      const testerOf = (source: string): ((text: string) => boolean) => {
        const regex = new RegExp(source);
        return (text) =>
          text.length <= safeLength ? regex.test(text) : guard(() => regex.test(text), origin) === true;
      };
      const coversPath = path === undefined ? undefined : testerOf(path);
      const findings = mentions.map((mention) => ({ ...this.#unpack(mention), coversPath }));
      return { coversHost: testerOf(host), findings };
    });
  }

  ruleAt(position: number): StoredRule {
    return JSON.parse(textAt(this.#compiled.rules, position));
  }

  forHost(host: string): readonly Finding[] {
    const known = this.#byHost.get(host);
    if (known) return known;
    const findings = [
      ...this.#everywhere,
      ...namesOf(host).flatMap((name) => this.#named(name)),
      ...this.#patterns.flatMap(({ coversHost, findings }) => (coversHost(host) ? findings : [])),
    ];
    this.#byHost.set(host, findings);
    return findings;
  }

  /** The rules that `host>>` gives to the frames within that host's pages. */
  forFramesIn(host: string): Finding[] {
    return namesOf(host).flatMap((name) => this.#named(`${name}>>`));
  }

  #named(name: string): Finding[] {
    const at = findText(this.#compiled.sites, name);
    const mentions: Mention[] = at === undefined ? [] : JSON.parse(textAt(this.#compiled.mentions, at));
    return mentions.map((mention) => this.#unpack(mention));
  }

  #unpack([position, isLifting, pathStart]: Mention): Finding {
    const coversPath = pathStart === undefined ? undefined : (path: string): boolean => path.startsWith(pathStart);
    return { position, rule: this.ruleAt(position), isLifting: isLifting === 1, coversPath };
  }
}
