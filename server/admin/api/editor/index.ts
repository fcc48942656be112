import type { FastifyInstance } from 'fastify';
import {
  checkDrafts,
  getFilePage,
  getRuleFiles,
  MAX_PAGE_LINES,
  replayDrafts,
  saveDrafts,
  searchFiles,
  tryFilter,
  tryPattern,
} from '../../../../shared/api/editor.ts';
import type { ResponseOf } from '../../../../shared/api/endpoint.ts';
import { searchLines } from '../../../../shared/syntax/edit/search.ts';
import { FILTER_KINDS } from '../../../../shared/syntax/filter-file.ts';
import { bytesToText } from '../../../../shared/text/bytes.ts';
import { runPolitely } from '../../../base/run-politely.ts';
import { SaveError } from '../../../config/live-config.ts';
import type { Exchange } from '../../../engine/exchange/exchange.ts';
import { requireEditing, route } from '../route.ts';
import { previewDrafts, readDrafts, save } from './drafts.ts';
import { replayRecentRequests } from './replay.ts';
import { RuleFiles, versionOf } from './rule-files.ts';
import { runFilter } from './try-filter.ts';
import { matchPattern } from './try-pattern.ts';

async function describeFiles(files: RuleFiles, exchange: Exchange): Promise<ResponseOf<typeof getRuleFiles>> {
  const named = await files.list();
  const filters = FILTER_KINDS.flatMap((kind) => exchange.snapshot.filters.ofKind(kind));
  return {
    files: await Promise.all(named.map(async (file) => ({ ...file, version: await files.version(file) }))),
    diagnostics: [...exchange.services.config.diagnostics],
    filters: filters.map(({ kind, name, description }) => ({
      kind,
      name: bytesToText(name),
      description: bytesToText(description),
    })),
  };
}

async function search(files: RuleFiles, query: string): Promise<ResponseOf<typeof searchFiles>> {
  const results: ResponseOf<typeof searchFiles> = [];
  for (const file of await files.list()) {
    const source = await files.read(file).catch(() => undefined);
    if (source) results.push({ path: file.path, ...(await runPolitely(searchLines(source.text, query))) });
  }
  return results;
}

export function addEditorRoutes(app: FastifyInstance): void {
  let ruleFiles: RuleFiles | undefined;
  const filesOf = ({ services }: Exchange): RuleFiles => {
    ruleFiles ??= new RuleFiles(services.config);
    return ruleFiles;
  };

  route(app, getRuleFiles, ({ exchange }) => describeFiles(filesOf(exchange), exchange));
  route(app, getFilePage, async ({ exchange, query: { f, from = 1, count = MAX_PAGE_LINES } }) => {
    const files = filesOf(exchange);
    return files.page(await files.find(f), from, count);
  });
  route(app, searchFiles, ({ exchange, query }) => search(filesOf(exchange), query.q));
  route(app, saveDrafts, async ({ exchange, body }) => {
    requireEditing(exchange);
    const drafts = await readDrafts(filesOf(exchange), body);
    await save(exchange.services.config, drafts);
    return { versions: drafts.map(({ text }) => versionOf(text)) };
  });
  route(app, checkDrafts, async ({ exchange, body }) => {
    const { diagnostics } = await previewDrafts(exchange.services.config, await readDrafts(filesOf(exchange), body));
    return { diagnostics: [...diagnostics] };
  });
  route(app, replayDrafts, async ({ exchange, body }) => {
    const { services } = exchange;
    const { snapshot, diagnostics } = await previewDrafts(services.config, await readDrafts(filesOf(exchange), body));
    if (!snapshot) {
      const errors = diagnostics.filter(({ severity }) => severity === 'error');
      throw new SaveError('invalid', 'The draft can be tried once these errors are mended.', errors);
    }
    return runPolitely(replayRecentRequests(services, exchange.snapshot, snapshot));
  });
  route(app, tryPattern, ({ exchange, body }) => matchPattern(exchange, body));
  route(app, tryFilter, ({ exchange, body }) => runFilter(exchange, body));
}
