import type { Listed } from '../../shared/rules/list-treatment.ts';
import { siteOf } from '../../shared/rules/sites.ts';
import { hostOf } from '../../shared/rules/target.ts';
import type { Exchange, Trial } from '../engine/exchange/exchange.ts';
import { pageOf, resourceTypeOf } from '../lists/match/request-facts.ts';
import type { ActiveRule, PageRules, Selection } from '../lists/page/page-rules.ts';
import { type ActionSuspect, actionSuspectsOf, mayAct } from './action-suspects.ts';
import type { GenericHiding } from './generic-hiding.ts';
import { genericHidingSuspect, modifierSuspect, pageRuleSuspect, withListRemedy } from './list-suspects.ts';
import type { PageScope } from './page-scope.ts';
import type { Round, Scene, Suspect } from './suspect.ts';

export interface TrialParts {
  readonly round: Round;
  readonly scope: PageScope;
  /** Undefined where the lists have no page rules. */
  readonly generic: GenericHiding | undefined;
  readonly clearsCache: boolean;
  /** Hears of each page of the site that gets generic hiding. */
  readonly noteGeneric: (scene: Scene, selection: Selection) => void;
}

function sceneOf({ kind, request: { target, headers } }: Exchange): Scene {
  const isPage = resourceTypeOf(kind, target, headers) === 'main_frame';
  return { target, isTunnel: kind === 'tunnel', asker: isPage ? undefined : hostOf(pageOf(target, headers)) };
}

/** What one round of a search does to one request of the page. */
export class RequestTrial implements Trial {
  readonly clearsCache: boolean;
  readonly #exchange: Exchange;
  readonly #parts: TrialParts;
  readonly #site: string;
  readonly #scene: Scene;
  /** By id. Whether some of them act shows only in the response, when they are off already. */
  readonly #actions = new Map<string, ActionSuspect>();

  constructor(exchange: Exchange, parts: TrialParts) {
    this.clearsCache = parts.clearsCache;
    this.#exchange = exchange;
    this.#parts = parts;
    this.#site = siteOf(exchange.received.target);
    this.#scene = sceneOf(exchange);
  }

  amendActions(): void {
    const exchange = this.#exchange;
    const { round, scope } = this.#parts;
    const suspects = this.#suspectsInForce();
    for (const suspect of suspects) this.#actions.set(suspect.id, suspect);
    for (const suspect of this.#actions.values()) if (mayAct(suspect, exchange)) round.note(suspect, this.#scene);
    for (const { action, changes } of suspects.filter((suspect) => round.spares(suspect))) {
      if (action === 'block') this.#letThrough();
      exchange.decision.actions = exchange.decision.actions.withJust(changes);
    }
    this.#amendListTreatment();
    scope.noteRedirect(exchange);
  }

  amendPageRules(selection: Selection, pages: PageRules): Selection {
    const rules = selection.rules.filter((rule) => this.#keeps(pageRuleSuspect(rule, pages, this.#site)));
    const lists = pages.countGeneric(selection).map(({ file }) => file);
    if (lists.length === 0) return { ...selection, rules };
    const { round, scope, generic, noteGeneric } = this.#parts;
    const keepsOthers = this.#keeps(genericHidingSuspect(lists, this.#site));
    const isOwnSite = this.#site === scope.site && generic?.pages === pages;
    if (isOwnSite) noteGeneric(this.#scene, selection);
    if (!isOwnSite || round.isGathering) {
      return { ...selection, rules, hiding: { ...selection.hiding, isGenericOn: keepsOthers } };
    }
    const keeps = (rule: ActiveRule): boolean =>
      generic.isLikely(rule) ? !round.spares(pageRuleSuspect(rule, pages, this.#site)) : keepsOthers;
    return { ...selection, rules, onlyGeneric: generic.rules.filter(keeps) };
  }

  textReader(): ((piece: Buffer) => void) | undefined {
    const { round, generic } = this.#parts;
    return round.isGathering ? generic?.reader() : undefined;
  }

  /** A tunnel that is inspected is not blocked; the requests inside it are. */
  #suspectsInForce(): ActionSuspect[] {
    const suspects = actionSuspectsOf(this.#exchange, this.#site);
    const inspection = suspects.find(({ isInspection }) => isInspection);
    const staysInspected = this.#scene.isTunnel && inspection && !this.#parts.round.spares(inspection);
    return suspects
      .filter(({ action }) => !(staysInspected && (action === 'block' || action === 'redirect')))
      .map((suspect) => (suspect.action === 'block' && suspect.source === 'list' ? withListRemedy(suspect) : suspect));
  }

  #letThrough(): void {
    this.#exchange.decision.fromLists = undefined;
    this.#exchange.outcome = { verdict: 'forwarded', reason: 'Let through by a search for what broke the page' };
  }

  #amendListTreatment(): void {
    const { fromLists } = this.#exchange.decision;
    if (!fromLists) return;
    const keeps = ({ rule }: Listed<unknown>): boolean => this.#keeps(modifierSuspect(rule, this.#site));
    if (fromLists.address && !keeps(fromLists.address)) fromLists.address = undefined;
    fromLists.policies = fromLists.policies?.filter(keeps);
    fromLists.replacements = fromLists.replacements?.filter(keeps);
  }

  #keeps(suspect: Suspect): boolean {
    const { round } = this.#parts;
    round.note(suspect, this.#scene);
    return !round.spares(suspect);
  }
}
