import type { FastifyInstance } from 'fastify';
import {
  checkDrafts,
  getFilePage,
  getRuleFiles,
  MAX_PAGE_LINES,
  type RuleFile,
  replayDrafts,
  saveDrafts,
  searchFiles,
  tryFilter,
  tryPattern,
} from '../../../../shared/api/editor.ts';
import type { ResponseOf } from '../../../../shared/api/endpoint.ts';
import type { RegexGuard } from '../../../../shared/rules/regex-guard.ts';
import { errorsIn } from '../../../../shared/syntax/diagnostics.ts';
import { searchLines } from '../../../../shared/syntax/edit/search.ts';
import { FILTER_KINDS } from '../../../../shared/syntax/filter-file.ts';
import { bytesToText } from '../../../../shared/text/bytes.ts';
import type { Activity } from '../../../activity/activity.ts';
import { runPolitely } from '../../../base/run-politely.ts';
import type { DeviceLists } from '../../../clients/device-lists.ts';
import { type LiveConfig, SaveError } from '../../../config/live-config.ts';
import type { Tracer } from '../../../engine/trace/trace-request.ts';
import type { FilterWorkers } from '../../../filtering/workers.ts';
import type { Blocklists } from '../../../lists/blocklists.ts';
import { requireEditing, route } from '../route.ts';
import { previewDrafts, readDrafts, save } from './drafts.ts';
import { replayRequests } from './replay.ts';
import { RuleFiles, versionOf } from './rule-files.ts';
import { runFilter } from './try-filter.ts';
import { matchPattern } from './try-pattern.ts';

interface EditorParts {
  readonly config: LiveConfig;
  readonly lists: Pick<Blocklists, 'checkUserList'>;
  readonly deviceLists: Pick<DeviceLists, 'compiled'>;
  readonly tracer: Tracer;
  readonly guard: RegexGuard;
  readonly workers: FilterWorkers;
  readonly activity: Pick<Activity, 'recentRequests'>;
}

async function describeFiles(
  files: RuleFiles,
  { config, lists }: EditorParts,
): Promise<ResponseOf<typeof getRuleFiles>> {
  const withVersions = (named: readonly RuleFile[]): Promise<RuleFile[]> =>
    Promise.all(named.map(async (file) => ({ ...file, version: await files.version(file) })));
  const filters = FILTER_KINDS.flatMap((kind) => config.snapshot.filters.ofKind(kind));
  return {
    files: await withVersions(await files.list()),
    uncreated: await withVersions(files.uncreated()),
    diagnostics: [...config.diagnostics, ...(await lists.checkUserList())],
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

export function addEditorRoutes(app: FastifyInstance, parts: EditorParts): void {
  const { config, lists, deviceLists, tracer, guard, workers, activity } = parts;
  const files = new RuleFiles(config);

  route(app, getRuleFiles, () => describeFiles(files, parts));
  route(app, getFilePage, async ({ query: { f, from = 1, count = MAX_PAGE_LINES } }) =>
    files.page(await files.find(f), from, count),
  );
  route(app, searchFiles, ({ query }) => search(files, query.q));
  route(app, saveDrafts, async ({ exchange, body }) => {
    requireEditing(exchange);
    const drafts = await readDrafts(files, body);
    await save(config, drafts);
    if (drafts.some(({ base }) => base.kind === 'list' || base.kind === 'devices')) await deviceLists.compiled();
    return { versions: drafts.map(({ text }) => versionOf(text)) };
  });
  route(app, checkDrafts, async ({ body }) => {
    const drafts = await readDrafts(files, body);
    const { diagnostics } = await previewDrafts(config, drafts);
    const listDraft = drafts.find(({ base }) => base.kind === 'list');
    return { diagnostics: [...diagnostics, ...(await lists.checkUserList(listDraft?.text))] };
  });
  route(app, replayDrafts, async ({ exchange, body }) => {
    const { snapshot, diagnostics } = await previewDrafts(config, await readDrafts(files, body));
    if (!snapshot) {
      const errors = errorsIn(diagnostics);
      throw new SaveError('invalid', 'The draft can be tried once these errors are mended.', errors);
    }
    return runPolitely(replayRequests(activity.recentRequests(), tracer, exchange.snapshot, snapshot));
  });
  route(app, tryPattern, ({ exchange, body }) => matchPattern(exchange, body, guard, tracer));
  route(app, tryFilter, ({ exchange, body }) => runFilter(exchange, body, workers));
}
