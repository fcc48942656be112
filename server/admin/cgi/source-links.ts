import { basename } from 'node:path';
import type { Rule } from '../../../shared/rules/actions-compiler.ts';
import { filesOfKind, type Snapshot } from '../../config/snapshot.ts';
import type { SourceFile } from '../../config/source-files.ts';
import { type Html, html } from '../../pages/html.ts';

/** The main configuration can hold passwords, and user.devices says who is who, so these pages do not show them. */
function isPrivate({ kind }: SourceFile): boolean {
  return kind === 'config' || kind === 'devices';
}

function viewUrl(snapshot: Snapshot, path: string): string | undefined {
  const file = snapshot.files.find((each) => each.path === path);
  if (!file || isPrivate(file)) return undefined;
  return `/show-status?file=${file.kind}&index=${filesOfKind(snapshot, file.kind).indexOf(file)}`;
}

export function fileLink(snapshot: Snapshot, path: string, label: string): Html | undefined {
  const url = viewUrl(snapshot, path);
  return url === undefined ? undefined : html`<a href="${url}">${label}</a>`;
}

/** "file:line", leading to that line where the file can be viewed. */
export function lineLink(snapshot: Snapshot, { file, line, source }: Pick<Rule, 'file' | 'line' | 'source'>): Html {
  if (source === 'temporary') return html`Temporary rule`;
  if (source === 'list') return html`<a href="/lists">List: ${file}</a>`;
  const url = viewUrl(snapshot, file);
  const label = line > 0 ? `${basename(file)}:${line}` : basename(file);
  return url === undefined ? html`${label}` : html`<a href="${url}&amp;line=${line}#line">${label}</a>`;
}
