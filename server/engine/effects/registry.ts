import type { ActionSet } from '../../../shared/actions/action-set.ts';
import type { RegexGuard } from '../../../shared/rules/regex-guard.ts';
import type { Reply } from '../../http/reply.ts';
import type { Exchange } from '../exchange/exchange.ts';
import type { TrustKeeper } from '../exchange/trust-keeper.ts';
import { block } from './block.ts';
import type { BodyFilters } from './body-filters.ts';
import { crunchIfNoneMatch, hideIfModifiedSince, overwriteLastModified } from './cache-validators.ts';
import { contentFilters, externalFilters } from './content-filters.ts';
import { contentTypeOverwrite } from './content-types.ts';
import { crunchIncomingCookies, crunchOutgoingCookies, limitCookieLifetime, sendWafers } from './cookies.ts';
import { delayResponse } from './delay-response.ts';
import { downgradeHttpVersion } from './downgrade.ts';
import type { Effect, Phases } from './effect.ts';
import { clientHeaderFilters, serverHeaderFilters } from './header-filters.ts';
import { htmlFilters } from './html-filters.ts';
import { deanimateGifs, inspectJpegs } from './images.ts';
import { killPopups } from './kill-popups.ts';
import { limitConnect } from './limit-connect.ts';
import type { LineFilters } from './line-filters.ts';
import { listEffects } from './lists/index.ts';
import { commonSheet, pageAdditions } from './page-additions.ts';
import type { Lists } from './page-rules.ts';
import { redirect } from './redirect.ts';
import { hideReferrer } from './referrer.ts';
import {
  addHeader,
  changeXForwardedFor,
  crunchClientHeader,
  hideAcceptLanguage,
  hideForwardedForHeaders,
  hideFromHeader,
  hideUserAgent,
  preventCompression,
} from './request-headers.ts';
import { crunchServerHeader, hideContentDisposition } from './response-headers.ts';
import { trialRound } from './trial.ts';
import { trustFile } from './trust.ts';

/** What some of the effects are built on. */
interface EffectParts {
  readonly guard: RegexGuard;
  readonly lines: LineFilters;
  readonly bodies: BodyFilters;
  readonly trust: Pick<TrustKeeper, 'judge' | 'add'>;
  readonly lists: Lists;
}

/** Within each phase, effects run in this order. */
export function allEffects({ guard, lines, bodies, trust, lists }: EffectParts): Effect[] {
  return [
    limitConnect,
    commonSheet(lists),
    ...listEffects(bodies),
    block,
    trustFile(trust),
    redirect(guard),

    crunchClientHeader,
    crunchIfNoneMatch,
    crunchOutgoingCookies,
    hideAcceptLanguage,
    hideForwardedForHeaders,
    changeXForwardedFor,
    hideFromHeader,
    hideIfModifiedSince,
    hideReferrer,
    hideUserAgent,
    preventCompression,
    downgradeHttpVersion,
    clientHeaderFilters(lines),
    sendWafers,
    addHeader,

    crunchServerHeader,
    crunchIncomingCookies,
    limitCookieLifetime,
    contentTypeOverwrite,
    hideContentDisposition,
    overwriteLastModified,
    serverHeaderFilters(lines),

    contentFilters(bodies),
    externalFilters(bodies),
    deanimateGifs,
    inspectJpegs,
    killPopups,
    htmlFilters(lists, guard),
    pageAdditions(lists),
    trialRound,
    delayResponse,
  ];
}

type Plan = { readonly [Phase in keyof Phases]: readonly Phases[Phase][] } & {
  readonly bodyEffects: readonly Effect[];
};

export class Effects {
  readonly #all: readonly Effect[];
  readonly #plans = new WeakMap<ActionSet, Plan>();

  constructor(all: readonly Effect[]) {
    this.#all = all;
  }

  /** The effects that a set of actions calls for, by phase. */
  planFor(actions: ActionSet): Plan {
    const known = this.#plans.get(actions);
    if (known) return known;
    const effects = this.#all.filter(({ when }) => when === 'always' || when.some((action) => actions.has(action)));
    const plan: Plan = {
      request: effects.flatMap((effect) => effect.request ?? []),
      answer: effects.flatMap((effect) => effect.answer ?? []),
      response: effects.flatMap((effect) => effect.response ?? []),
      body: effects.flatMap((effect) => effect.body ?? []),
      stream: effects.flatMap((effect) => effect.stream ?? []),
      bodyEffects: effects.filter((effect) => effect.body),
    };
    this.#plans.set(actions, plan);
    return plan;
  }

  mayRewriteBody(exchange: Exchange): boolean {
    return this.planFor(exchange.decision.actions).bodyEffects.some(({ isIdle }) => !isIdle?.(exchange));
  }

  answerLocally(exchange: Exchange): Reply | undefined {
    for (const effect of this.planFor(exchange.decision.actions).answer) {
      const reply = effect(exchange);
      if (reply) return reply;
    }
    return undefined;
  }
}
