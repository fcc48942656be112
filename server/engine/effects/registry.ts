import type { ActionSet } from '../../../shared/actions/action-set.ts';
import type { Reply } from '../../http/reply.ts';
import type { Exchange } from '../exchange/exchange.ts';
import { block } from './block.ts';
import { externalFilters, filter, wholeResponsesOnly } from './body-filters.ts';
import { crunchIfNoneMatch, hideIfModifiedSince, overwriteLastModified } from './cache-validators.ts';
import { contentTypeOverwrite } from './content-types.ts';
import { crunchIncomingCookies, crunchOutgoingCookies, limitCookieLifetime, sendWafers } from './cookies.ts';
import { delayResponse } from './delay-response.ts';
import { downgradeHttpVersion } from './downgrade.ts';
import type { Effect, Phases } from './effect.ts';
import { elementHiding } from './element-hiding.ts';
import { clientHeaderFilters, serverHeaderFilters } from './header-filters.ts';
import { deanimateGifs, inspectJpegs } from './images.ts';
import { killPopups } from './kill-popups.ts';
import { limitConnect } from './limit-connect.ts';
import { listBlock } from './list-block.ts';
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
import { trustFile } from './trust.ts';

/** Within each phase, effects run in this order. */
const EFFECTS: readonly Effect[] = [
  limitConnect,
  listBlock,
  block,
  trustFile,
  redirect,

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
  wholeResponsesOnly,
  downgradeHttpVersion,
  clientHeaderFilters,
  sendWafers,
  addHeader,

  crunchServerHeader,
  crunchIncomingCookies,
  limitCookieLifetime,
  contentTypeOverwrite,
  hideContentDisposition,
  overwriteLastModified,
  serverHeaderFilters,

  filter,
  externalFilters,
  deanimateGifs,
  inspectJpegs,
  killPopups,
  elementHiding,
  delayResponse,
];

type Plan = { readonly [Phase in keyof Phases]: readonly Phases[Phase][] };

const plans = new WeakMap<ActionSet, Plan>();

/** The effects that a set of actions calls for, by phase. */
export function planFor(actions: ActionSet): Plan {
  const known = plans.get(actions);
  if (known) return known;
  const effects = EFFECTS.filter(({ when }) => when === 'always' || when.some((action) => actions.has(action)));
  const plan: Plan = {
    request: effects.flatMap((effect) => effect.request ?? []),
    answer: effects.flatMap((effect) => effect.answer ?? []),
    response: effects.flatMap((effect) => effect.response ?? []),
    body: effects.flatMap((effect) => effect.body ?? []),
    stream: effects.flatMap((effect) => effect.stream ?? []),
  };
  plans.set(actions, plan);
  return plan;
}

export function answerLocally(exchange: Exchange): Reply | undefined {
  for (const effect of planFor(exchange.decision.actions).answer) {
    const reply = effect(exchange);
    if (reply) return reply;
  }
  return undefined;
}
