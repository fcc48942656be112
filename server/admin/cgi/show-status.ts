import type { FastifyRequest } from 'fastify';
import { presetInForce } from '../../../shared/rules/presets.ts';
import type { Diagnostic } from '../../../shared/syntax/diagnostics.ts';
import { hasErrors } from '../../../shared/syntax/diagnostics.ts';
import { formatEndpoint } from '../../../shared/syntax/route.ts';
import { counted, formatCount } from '../../../shared/text/words.ts';
import type { Counters } from '../../activity/counters.ts';
import type { LiveConfig } from '../../config/live-config.ts';
import type { Snapshot } from '../../config/snapshot.ts';
import type { SourceFile } from '../../config/source-files.ts';
import type { Exchange } from '../../engine/exchange/exchange.ts';
import type { FilteringSwitch } from '../../engine/exchange/filtering-switch.ts';
import type { OwnAddresses } from '../../http/own-addresses.ts';
import { type Html, html } from '../../pages/html.ts';
import { isLoopbackClient } from '../visit/guard.ts';
import type { Page } from '../visit/layout.ts';
import { exchangeOf, queryValue } from '../visit/visit.ts';
import { fileView } from './file-view.ts';
import { fileLink, lineLink } from './source-links.ts';

export interface StatusSources {
  readonly version: string;
  readonly config: Pick<LiveConfig, 'diagnostics'>;
  readonly counters: Counters;
  readonly filtering: FilteringSwitch;
  readonly ownAddresses: OwnAddresses;
}

function contentsOf(snapshot: Snapshot, { kind, path }: SourceFile): string {
  if (kind === 'config') return 'Main configuration';
  if (kind === 'trust') return 'Trusted sites';
  if (kind === 'list') return 'Your own list';
  if (kind === 'devices') return counted(snapshot.devices.entries.length, 'device');
  if (kind === 'filter') return counted(snapshot.filterFiles.get(path)?.filters.length ?? 0, 'filter');
  const sections = snapshot.rules.files.find(({ file }) => file === path)?.sections ?? [];
  const patterns = sections.reduce((sum, { rules }) => sum + rules.length, 0);
  return `${counted(sections.length, 'section')}, ${counted(patterns, 'pattern')}`;
}

/** privoxy-regression-test finds the files by this row's last two cells. */
function fileRow(snapshot: Snapshot, file: SourceFile): Html {
  const view = fileLink(snapshot, file.path, 'View');
  return html`<tr><th scope="row">${contentsOf(snapshot, file)}</th>
<td>${file.path}</td><td class="buttons">${view}</td></tr>
`;
}

/** A line of the main configuration can hold a password, and one of user.devices a name, so other clients see only where the fault is. */
function diagnosticItem(exchange: Exchange, diagnostic: Diagnostic): Html {
  const { severity, file, message, excerpt } = diagnostic;
  const { configPath, devicesFile } = exchange.snapshot;
  const isHidden = (file === configPath || file === devicesFile?.path) && !isLoopbackClient(exchange);
  const details = isHidden ? undefined : html`${message}${excerpt !== '' && html`<pre>${excerpt}</pre>`}`;
  return html`<li><span class="badge ${severity}">${severity}</span> ${lineLink(exchange.snapshot, diagnostic)} ${details}</li>`;
}

function overview(exchange: Exchange, { version, config, counters, filtering, ownAddresses }: StatusSources): Page {
  const { snapshot } = exchange;
  const { diagnostics } = config;
  const { requests, blocked } = counters;
  const stale =
    hasErrors(diagnostics) &&
    html`<p class="callout error">The files on disk have errors. The last good rules stay in force until they are mended.</p>`;
  const findings =
    diagnostics.length === 0
      ? html`<p class="dim">None. All files loaded cleanly.</p>`
      : html`<ul class="findings">${diagnostics.map((diagnostic) => diagnosticItem(exchange, diagnostic))}</ul>`;
  const content = html`${stale}
<section class="card"><dl class="facts">
<div><dt>Version</dt><dd>Privet ${version}</dd></div>
<div><dt>Filtering</dt><dd>${filtering.isOn ? 'On' : 'Off'}</dd></div>
<div><dt>Preset</dt><dd>${presetInForce(snapshot.rules.files) ?? 'Custom'}</dd></div>
<div><dt>Listening on</dt><dd>${ownAddresses.listening.map(formatEndpoint).join(', ')}</dd></div>
<div><dt>Since the start</dt><dd>${counted(requests, 'request')}, ${formatCount(blocked)} blocked</dd></div>
<div><dt>Rules loaded</dt><dd>${snapshot.loadedAt.toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'medium' })}</dd></div>
</dl></section>
<section class="card"><h2>Files</h2>
<table class="rows files">
${snapshot.files.map((file) => fileRow(snapshot, file))}</table></section>
<section class="card"><h2>Errors and warnings</h2>${findings}</section>`;
  const actions = html`<a class="button" href="/show-request">Your request</a>
<a class="button" href="/client-tags">Client tags</a>
<a class="button" href="/action-help">Actions</a>
${snapshot.settings.enableRemoteToggle && html`<a class="button" href="/toggle">On or off</a>`}`;
  return { title: 'Status', description: 'What Privet has loaded, and how it is doing.', actions, content };
}

export async function showStatus(request: FastifyRequest, sources: StatusSources): Promise<Page> {
  return queryValue(request, 'file') === undefined ? overview(exchangeOf(request), sources) : fileView(request);
}
