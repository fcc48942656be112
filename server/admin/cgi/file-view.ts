import { LINE_END } from '../../../shared/syntax/lines.ts';
import { bytesToText } from '../../../shared/text/bytes.ts';
import { filesOfKind, type Snapshot } from '../../config/snapshot.ts';
import { html } from '../../pages/html.ts';
import type { Page } from '../layout.ts';

const KIND_NAMES = { actions: 'Actions', filter: 'Filter', trust: 'Trust' } as const;

/** A loaded file with its line numbers, one line marked. A file that is not there gives status 200, as in Privoxy. */
export function fileView(snapshot: Snapshot, kindText: string, index: number, markedLine: number): Page {
  const kind = (['actions', 'filter', 'trust'] as const).find((each) => each === kindText);
  const file = kind && filesOfKind(snapshot, kind)[index];
  if (!file) {
    return {
      title: 'No such file',
      content: html`<p><a href="/show-status">The status page</a> lists the loaded files.</p>`,
    };
  }
  const lines = file.text.split(LINE_END).map(bytesToText);
  const numbers = lines.map((_, at) => at + 1).join('\n');
  const shown = lines.map((text, at) => (at + 1 === markedLine ? html`<mark id="line">${text}</mark>\n` : `${text}\n`));
  // privoxy-regression-test reads the first <pre> after this heading.
  const content = html`<section class="card"><h2>Contents of ${KIND_NAMES[kind]} File ${file.path}</h2>
<div class="source" tabindex="0" role="region" aria-label="File contents">
<pre>${shown}</pre>
<pre class="line-numbers" aria-hidden="true">${numbers}</pre>
</div></section>`;
  return { title: file.name, content };
}
