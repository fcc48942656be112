import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyInstance } from 'fastify';
import {
  addList,
  getLists,
  getSkippedLines,
  type Lists,
  markList,
  removeList,
  switchHiding,
  switchList,
  updateLists,
} from '../../../shared/api/lists.ts';
import { isKnownAdList } from '../../../shared/api/well-known-lists.ts';
import { parseTypedUrl } from '../../../shared/rules/target.ts';
import { ParseError } from '../../../shared/syntax/diagnostics.ts';
import { readListUrl, readSite } from '../../../shared/syntax/directives/lists.ts';
import {
  addBlocklist,
  markBlocklist,
  removeBlocklist,
  switchBlocklist,
  switchElementHiding,
} from '../../../shared/syntax/edit/settings/lists.ts';
import type { LiveConfig } from '../../config/live-config.ts';
import { filesOfKind } from '../../config/snapshot.ts';
import type { Exchange } from '../../engine/exchange/exchange.ts';
import type { Blocklists } from '../../lists/blocklists.ts';
import { ApiError } from '../visit/api-error.ts';
import { requireEditing, route } from './route.ts';

/** A slower download goes on after the answer, which shows it as `isUpdating`. */
const PATIENCE_MILLISECONDS = 10_000;

function readTyped(read: (text: string) => string, typed: string): string {
  try {
    return read(typed.trim());
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    throw new ApiError(422, `Nothing was saved: ${error.message}.`);
  }
}

/** People paste the address of the page that they are looking at. */
function siteOf(typed: string): string {
  return readSite(/^https?:\/\/\S+$/i.test(typed) ? (parseTypedUrl(typed)?.host ?? '') : typed);
}

function isSubscribed({ snapshot }: Exchange, source: string): boolean {
  return snapshot.settings.blocklists.some(({ value }) => value === source);
}

function requireSubscription(exchange: Exchange, source: string): void {
  if (!isSubscribed(exchange, source)) throw new ApiError(404, 'The main configuration names no such list.');
}

export function addListRoutes(app: FastifyInstance, config: LiveConfig, lists: Blocklists): void {
  function describeLists(): Lists {
    const sites = config.snapshot.settings.hidingExceptions.map(({ value }) => value);
    return { lists: lists.describe(), userList: lists.describeUserList(), hidingExceptions: [...new Set(sites)] };
  }

  async function describeAfter(work: Promise<void>): Promise<Lists> {
    await Promise.race([work, sleep(PATIENCE_MILLISECONDS, undefined, { ref: false })]);
    return describeLists();
  }

  /** Answers once the edit holds for the next request. */
  async function editConfig(exchange: Exchange, reason: string, edit: (text: string) => string): Promise<Lists> {
    const edits = filesOfKind(exchange.snapshot, 'config').map((base) => ({ base, text: edit(base.text) }));
    if (edits.some(({ base, text }) => text !== base.text)) await config.save(edits, reason);
    await lists.compiled();
    return describeLists();
  }

  /** user.list has its switches without being named. */
  function requireList(exchange: Exchange, source: string): void {
    if (source !== lists.describeUserList()?.source) requireSubscription(exchange, source);
  }

  route(app, getLists, describeLists);

  route(app, getSkippedLines, ({ exchange, query: { source } }) => {
    requireList(exchange, source);
    return { groups: lists.skippedLines(source) };
  });

  // Only URLs: a path would let a browser have any file on this machine read as a list.
  route(app, addList, async ({ exchange, body }) => {
    requireEditing(exchange);
    const url = readTyped(readListUrl, body.source);
    if (isSubscribed(exchange, url)) throw new ApiError(409, 'You already subscribe to this list.');
    const marks = { blocksTunnels: isKnownAdList(url) };
    await editConfig(exchange, `Subscribe to ${url}`, (text) => markBlocklist(addBlocklist(text, url), url, marks));
    return describeAfter(lists.downloaded(url));
  });

  route(app, removeList, ({ exchange, query: { source } }) => {
    requireEditing(exchange);
    requireSubscription(exchange, source);
    return editConfig(exchange, `Remove the list ${source}`, (text) => removeBlocklist(text, source));
  });

  route(app, switchList, ({ exchange, body: { source, isOn } }) => {
    requireEditing(exchange);
    requireList(exchange, source);
    const reason = `Switch ${isOn ? 'on' : 'off'} the list ${source}`;
    return editConfig(exchange, reason, (text) => switchBlocklist(text, source, isOn));
  });

  route(app, markList, ({ exchange, body: { source, ...marks } }) => {
    requireEditing(exchange);
    requireList(exchange, source);
    return editConfig(exchange, `Change what the list ${source} may do`, (text) => markBlocklist(text, source, marks));
  });

  route(app, updateLists, ({ exchange, body: { source } }) => {
    requireEditing(exchange);
    if (source !== undefined) requireSubscription(exchange, source);
    return describeAfter(lists.update(source));
  });

  route(app, switchHiding, ({ exchange, body }) => {
    requireEditing(exchange);
    const site = readTyped(siteOf, body.site);
    const reason = `Switch element hiding ${body.isOn ? 'on' : 'off'} for ${site}`;
    return editConfig(exchange, reason, (text) => switchElementHiding(text, site, body.isOn));
  });
}
