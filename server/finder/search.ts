import { randomUUID } from 'node:crypto';
import type { Stage } from '../../shared/api/find.ts';
import { siteOf } from '../../shared/rules/sites.ts';
import type { Target } from '../../shared/rules/target.ts';
import type { Exchange, Trial } from '../engine/exchange/exchange.ts';
import { resourceTypeOf } from '../lists/match/request-facts.ts';
import type { PageRules, Selection } from '../lists/page/page-rules.ts';
import { GenericHiding } from './generic-hiding.ts';
import { pageRuleSuspect } from './list-suspects.ts';
import { type Answer, nextStep } from './narrow.ts';
import { PageScope } from './page-scope.ts';
import { RequestTrial } from './request-trial.ts';
import type { Round, Scene, Suspect } from './suspect.ts';

/** A suspect with the requests on which it acted. */
export interface Case {
  readonly suspect: Suspect;
  readonly scenes: Scene[];
}

export interface Progress {
  readonly stage: Stage;
  readonly off: readonly Case[];
  readonly culprits: readonly Case[];
  readonly answersLeft?: number;
}

const MAX_SUSPECTS = 4096;
const MAX_SCENES = 50;

function isSameScene(one: Scene, other: Scene): boolean {
  const addressOf = ({ target, asker }: Scene): string => `${target.authority}${target.path.split('?')[0]} ${asker}`;
  return addressOf(one) === addressOf(other);
}

function isHardReload({ kind, request: { target, headers } }: Exchange): boolean {
  return resourceTypeOf(kind, target, headers) === 'main_frame' && headers.get('cache-control') === 'no-cache';
}

/**
 * The search for what breaks one page for one client. Its first round has all rules off, which shows every request
 * that the page would make, and so every suspect. One that turns up later stays on.
 */
export class Search {
  readonly id = randomUUID();
  readonly page: Target;
  readonly client: string;
  readonly scope: PageScope;
  /** The client has asked the site for something in this round. */
  isReloaded = false;
  readonly #cases = new Map<string, Case>();
  readonly #genericPages: { scene: Scene; lifted: readonly number[] }[] = [];
  readonly #answers: Answer[] = [];
  #round: Round;
  #generic: GenericHiding | undefined;
  /** The last round in which the browser was seen to pass by its caches. */
  #hardReloadRound: number | undefined;
  /** What comes through an uninspected tunnel cannot be kept out of the cache. */
  #hasBlindTunnels = false;

  constructor(page: Target, client: string) {
    this.page = page;
    this.client = client;
    this.scope = new PageScope(page);
    this.#round = this.#planRound();
  }

  get answers(): number {
    return this.#answers.length;
  }

  get suspects(): number {
    return this.#cases.size;
  }

  /** The browser may have answered some of this round's requests by itself, with what it kept from before. */
  get mayUseCache(): boolean {
    return this.#hasBlindTunnels ? this.#hardReloadRound !== this.answers : this.#hardReloadRound === undefined;
  }

  get isOver(): boolean {
    const { stage, answersLeft } = this.progress;
    return stage === 'broken-anyway' || answersLeft === 0;
  }

  get progress(): Progress {
    const all = [...this.#cases.values()];
    const rules = all.filter(({ suspect }) => !suspect.isInspection);
    const [withoutRules, withoutInspection] = this.#answers;
    if (!withoutRules) return { stage: 'no-rules', off: rules, culprits: [] };
    if (withoutRules.works) return this.#narrow(rules, this.#answers.slice(1));
    if (rules.length === all.length || withoutInspection?.works === false) {
      return { stage: 'broken-anyway', off: [], culprits: [] };
    }
    if (!withoutInspection) return { stage: 'no-inspection', off: all, culprits: [] };
    // Rules for tunnels show only now. They could not act in the first round, so they were as good as off.
    const failed = { off: rules.map(({ suspect }) => suspect.id), works: false };
    const inspections = all.filter(({ suspect }) => suspect.isInspection);
    return this.#narrow([...rules, ...inspections], [failed, ...this.#answers.slice(2)]);
  }

  /** Undefined for a request that is not the page's. `pages` are the page rules of the client's lists. */
  trialFor(exchange: Exchange, pages: PageRules | undefined): Trial | undefined {
    if (!this.scope.claims(exchange)) return undefined;
    this.#generic ??= pages && new GenericHiding(pages);
    const isOwnSite = siteOf(exchange.received.target) === this.scope.site;
    const isFirst = isOwnSite && !this.isReloaded && exchange.kind === 'plain';
    // An inspected tunnel is opened ahead of need, and shows no reload.
    if (isOwnSite && (exchange.kind !== 'tunnel' || !this.#staysInspected(exchange))) this.isReloaded = true;
    if (isOwnSite && isHardReload(exchange)) this.#hardReloadRound = this.answers;
    if (exchange.kind === 'tunnel' && !this.#staysInspected(exchange)) this.#hasBlindTunnels = true;
    return new RequestTrial(exchange, {
      round: this.#round,
      scope: this.scope,
      generic: this.#generic,
      clearsCache: isFirst && this.answers === 0,
      noteGeneric: (scene, selection) => this.#noteGeneric(scene, selection),
    });
  }

  answer(works: boolean): void {
    if (this.#round.isGathering) this.#suspectLikelyGeneric();
    this.#answers.push({ off: this.progress.off.map(({ suspect }) => suspect.id), works });
    this.#startRound();
  }

  takeBackAnswer(): void {
    this.#answers.pop();
    this.#startRound();
  }

  #narrow(cases: readonly Case[], answers: readonly Answer[]): Progress {
    const { stage, off, culprits, answersLeft } = nextStep(
      cases.map(({ suspect }) => suspect.id),
      answers,
    );
    const casesOf = (ids: readonly string[]): Case[] => ids.flatMap((id) => this.#cases.get(id) ?? []);
    return { stage, off: casesOf(off), culprits: casesOf(culprits), answersLeft };
  }

  #staysInspected({ decision }: Exchange): boolean {
    const isOff = ({ suspect }: Case): boolean => suspect.isInspection === true && suspect.site === this.scope.site;
    return decision.actions.has('https-inspection') && !this.progress.off.some(isOff);
  }

  #startRound(): void {
    this.isReloaded = false;
    this.#round = this.#planRound();
  }

  #planRound(): Round {
    const { stage, off } = this.progress;
    const isGathering = stage === 'no-rules' || stage === 'no-inspection';
    const offIds = new Set(off.map(({ suspect }) => suspect.id));
    const round: Round = {
      isGathering,
      spares: ({ id, isInspection }) => (isGathering ? stage === 'no-inspection' || !isInspection : offIds.has(id)),
      // A request of an earlier round may end late.
      note: (suspect, scene) => this.#note(suspect, scene, isGathering && round === this.#round),
    };
    return round;
  }

  #note(suspect: Suspect, scene: Scene, mayBeNew: boolean): void {
    const known = this.#cases.get(suspect.id);
    if (!known && mayBeNew && this.#cases.size < MAX_SUSPECTS) {
      this.#cases.set(suspect.id, { suspect, scenes: [scene] });
    }
    const isNewScene = known?.scenes.every((other) => !isSameScene(scene, other));
    if (known && isNewScene && known.scenes.length < MAX_SCENES) known.scenes.push(scene);
  }

  #noteGeneric(scene: Scene, { liftedGeneric }: Selection): void {
    if (this.#genericPages.length >= MAX_SCENES) return;
    this.#genericPages.push({ scene, lifted: liftedGeneric.map(({ identity }) => identity) });
  }

  #suspectLikelyGeneric(): void {
    const generic = this.#generic;
    if (!generic) return;
    for (const rule of generic.rules.filter((each) => generic.isLikely(each))) {
      const suspect = pageRuleSuspect(rule, generic.pages, this.scope.site);
      const pages = this.#genericPages.filter(({ lifted }) => !lifted.includes(rule.identity));
      for (const { scene } of pages) this.#note(suspect, scene, true);
    }
  }
}
