import { isIP } from 'node:net';
import type { FastifyInstance } from 'fastify';
import {
  addExceptions,
  answerSearch,
  type Culprit,
  endSearch,
  getSearches,
  type SearchState,
  type SuspectNote,
  startSearch,
  undoExceptions,
} from '../../../shared/api/find.ts';
import { RecentMap } from '../../../shared/recent-map.ts';
import { formatUrl, parseTypedUrl } from '../../../shared/rules/target.ts';
import { bytesToText } from '../../../shared/text/bytes.ts';
import type { LiveConfig } from '../../config/live-config.ts';
import type { Snapshot } from '../../config/snapshot.ts';
import { identityOf } from '../../engine/exchange/identity.ts';
import { exceptionFor, takeBackExceptions, type WrittenFile, writeExceptions } from '../../finder/exceptions.ts';
import type { Case, Search } from '../../finder/search.ts';
import type { Searches } from '../../finder/searches.ts';
import { normalAddress } from '../../http/addresses.ts';
import { isAdminHost } from '../../http/own-addresses.ts';
import type { Blocklists } from '../../lists/blocklists.ts';
import { ApiError } from '../visit/api-error.ts';
import { requireEditing, route } from './route.ts';

const MAX_UNDOS = 20;

function noteOf({ suspect: { what, text, file, line, source } }: Case): SuspectNote {
  return { what, text, file, line, source };
}

function describe(search: Search, snapshot: Snapshot): SearchState {
  const { id, page, client, answers, isReloaded, mayUseCache, suspects } = search;
  const { stage, off, culprits, answersLeft } = search.progress;
  const describeCulprit = (culprit: Case): Culprit => {
    const { file, heading, lines } = exceptionFor(culprit, snapshot);
    const text = bytesToText([heading ?? [], lines].flat().join('\n'));
    return { ...noteOf(culprit), exception: { file: file?.name ?? '', text } };
  };
  const progress = { stage, answers, answersLeft, isReloaded, mayUseCache, suspects };
  return {
    id,
    url: formatUrl(page),
    client,
    ...progress,
    off: off.map(noteOf),
    culprits: culprits.map(describeCulprit),
  };
}

function checkAnswer(search: Search, round: number, isBack: boolean): void {
  if (round !== search.answers) throw new ApiError(409, 'That round has been answered already.');
  if (isBack) return;
  if (search.isOver) throw new ApiError(409, 'This search has its result.');
  if (!search.isReloaded) throw new ApiError(409, 'Privet has not seen the page load in this round. Reload it first.');
}

export function addFindRoutes(
  app: FastifyInstance,
  searches: Searches,
  config: LiveConfig,
  lists: Pick<Blocklists, 'compiled'>,
): void {
  const written = new RecentMap<string, { site: string; files: readonly WrittenFile[] }>(MAX_UNDOS);
  const searchWith = (id: string): Search => {
    const search = searches.all.find((each) => each.id === id);
    if (!search) throw new ApiError(404, 'That search has ended, and everything is back on.');
    return search;
  };

  route(app, getSearches, () => ({ searches: searches.all.map((search) => describe(search, config.snapshot)) }));
  route(app, startSearch, ({ exchange, body: { url, client } }) => {
    requireEditing(exchange);
    const page = parseTypedUrl(url);
    if (!page || isAdminHost(page.host)) throw new ApiError(400, 'That is not the http or https address of a site.');
    if (client !== undefined && !isIP(client)) throw new ApiError(400, 'Give the client by its IP address.');
    const identity = client === undefined ? identityOf(exchange) : normalAddress(client);
    return describe(searches.start(page, identity), config.snapshot);
  });
  route(app, answerSearch, ({ exchange, body: { id, round, answer } }) => {
    requireEditing(exchange);
    const search = searchWith(id);
    checkAnswer(search, round, answer === 'back');
    searches.answer(search, answer);
    return describe(search, config.snapshot);
  });
  route(app, endSearch, ({ query }) => {
    searches.end(searchWith(query.id));
    return { message: 'The search has ended, and everything is back on.' };
  });
  route(app, addExceptions, async ({ exchange, body: { id } }) => {
    requireEditing(exchange);
    const search = searchWith(id);
    const { stage, culprits } = search.progress;
    if (stage !== 'found') throw new ApiError(409, 'This search has not found its culprits.');
    const { site } = search.scope;
    const exceptions = culprits.map((culprit) => exceptionFor(culprit, config.snapshot));
    const files = await writeExceptions(config, exceptions, `Mended ${site}`);
    written.set(id, { site, files });
    await lists.compiled();
    searches.end(search);
    return { message: `Mended ${site} in ${files.map(({ before }) => before.name).join(' and ')}.` };
  });
  route(app, undoExceptions, async ({ exchange, query: { id } }) => {
    requireEditing(exchange);
    const mended = written.get(id);
    if (!mended) throw new ApiError(404, 'That is too old to take back. See History for its file.');
    const message = `Took back the exception for ${mended.site}`;
    await takeBackExceptions(config, mended.files, message);
    written.delete(id);
    await lists.compiled();
    return { message: `${message}.` };
  });
}
