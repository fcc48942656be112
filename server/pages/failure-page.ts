import type { Settings } from '../../shared/syntax/settings.ts';
import { FAILURES, type Failure } from '../http/failure.ts';
import type { Reply } from '../http/reply.ts';
import { html } from './html.ts';
import { noticeReply } from './notice.ts';

export function failureReply(failure: Failure, settings: Settings, url?: string): Reply {
  const { title } = FAILURES[failure.kind];
  const isWorthRetrying = url !== undefined && (failure.status >= 502 || failure.kind === 'unknown-host');
  const links = isWorthRetrying ? [{ label: 'Try again', href: url }] : [];
  const explanation = html`<p>${failure.message}</p>`;
  const reply = noticeReply({ status: failure.status, title, url, explanation, links }, settings);
  return { ...reply, headers: [...(reply.headers ?? []), ...failure.headers] };
}
