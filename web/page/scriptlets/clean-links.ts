import type { LinkStep, Rule } from '../../../shared/scriptlets/rules.ts';
import { followChanges, getAttribute, selectAll, setAttribute, textOf } from './support/dom.ts';
import { at } from './support/moment.ts';
import { attempt, execute } from './support/natives.ts';
import { toRegExp } from './support/needle.ts';

type Source = Rule<'clean-links'>['source'];

const TRANSFORMS = {
  fragment: (text: string): string => /#(.*)/s.exec(text)?.[1] ?? '',
  https: (text: string): string => `https://${text.replace(/^https?:\/\//, '')}`,
  base64: (text: string): string => atob(text.replaceAll('-', '+').replaceAll('_', '/')),
  percent: decodeURIComponent,
};

function takeStep(text: string, step: LinkStep): string {
  if ('apply' in step) return TRANSFORMS[step.apply](text);
  if ('capture' in step) return execute(toRegExp(step.capture), text)?.[1] ?? '';
  const { searchParams } = new URL(text);
  if ('parameter' in step) return (searchParams.get(step.parameter) ?? '').replaceAll(' ', '%20');
  return decodeURIComponent([...searchParams.keys()][step.nameAt] ?? '');
}

function writtenTarget(link: HTMLAnchorElement, source: Source): string {
  if (source === 'text') return (textOf(link) ?? '').replace(/^[^!-~]+|[^!-~]+$/g, '');
  if ('attribute' in source) return getAttribute(link, source.attribute) ?? '';
  const target = source.steps.reduce(takeStep, link.href).replaceAll(' ', '%20');
  return /^https?:$/.test(new URL(target).protocol) ? target : '';
}

function targetOf(link: HTMLAnchorElement, source: Source): string | undefined {
  const written = writtenTarget(link, source);
  if (!/^[!-~\x80-\uffff]+$/.test(written)) return undefined;
  const { href, protocol } = new URL(written, location.href);
  // A link's text may be a stranger's, and must not become code.
  return protocol === 'javascript:' ? undefined : href;
}

function clean({ selector, source }: Rule<'clean-links'>): void {
  const targets = new Map<string | null, string>();
  for (const link of selectAll(selector)) {
    const address = getAttribute(link, 'href');
    if (address === null || !(link instanceof HTMLAnchorElement)) continue;
    const target = attempt(() => targetOf(link, source));
    if (!target || target === address) continue;
    setAttribute(link, 'href', target);
    if (!targets.has(address)) targets.set(address, target);
  }
  if (targets.size === 0) return;
  // Other links to the same detour, such as a picture beside the title, take the same short cut.
  for (const link of selectAll('a[href]')) {
    const target = targets.get(getAttribute(link, 'href'));
    if (target) setAttribute(link, 'href', target);
  }
}

export default function cleanLinks(rule: Rule<'clean-links'>): void {
  at('interactive', () => followChanges(() => clean(rule)));
}
