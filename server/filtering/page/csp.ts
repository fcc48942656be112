import { createHash } from 'node:crypto';

/** What Privet's own elements of one kind need of a Content-Security-Policy. */
export interface Allowance {
  readonly kind: 'script' | 'style';
  /** The text of the inline element. */
  readonly inline: string | undefined;
  /** The element that loads a file. `'strict-dynamic'` goes by its nonce, and any other policy by its URL. */
  readonly file: { readonly url: string; readonly nonce: string | undefined } | undefined;
}

const NONCE_OR_HASH = /^'(nonce|sha256|sha384|sha512)-[\w+/-]+={0,2}'$/i;

function hasKeyword(sources: readonly string[], keyword: string): boolean {
  return sources.some((source) => source.toLowerCase() === `'${keyword}'`);
}

function sourcesToAdd(sources: readonly string[], { kind, inline, file }: Allowance): string[] {
  const isDynamic = kind === 'script' && hasKeyword(sources, 'strict-dynamic');
  // A nonce or hash switches 'unsafe-inline' off, so none may be added where the page relies on that.
  const allowsAllInline =
    hasKeyword(sources, 'unsafe-inline') && !isDynamic && !sources.some((source) => NONCE_OR_HASH.test(source));
  const added: string[] = [];
  if (inline !== undefined && !allowsAllInline)
    added.push(`'sha256-${createHash('sha256').update(inline).digest('base64')}'`);
  if (file) added.push(isDynamic ? `'nonce-${file.nonce}'` : file.url);
  return added;
}

function allowInPolicy(policy: string, allowance: Allowance): string {
  const directives = policy.split(';');
  const words = directives.map((directive) => directive.split(/[\t ]+/).filter((word) => word !== ''));
  const ownDirective = `${allowance.kind}-src`;
  // The first of these that a policy has governs the elements.
  const governing = [`${ownDirective}-elem`, ownDirective, 'default-src'];
  const positions = governing.map((name) => words.findIndex(([first]) => first?.toLowerCase() === name));
  const position = positions.find((each) => each >= 0) ?? -1;
  const [name, ...sources] = words[position] ?? [];
  const added = sourcesToAdd(sources, allowance);
  if (name === undefined || added.length === 0) return policy;
  const widened = [...sources.filter((source) => source.toLowerCase() !== "'none'"), ...added].join(' ');
  // In default-src the sources would count for every other kind too.
  const isDefault = name.toLowerCase() === 'default-src';
  const rewritten = isDefault ? `${directives[position]}; ${ownDirective} ${widened}` : ` ${name} ${widened}`;
  return directives.with(position, rewritten).join(';');
}

/** A Content-Security-Policy header that allows exactly these elements, and nothing else that is new. */
export function allow(header: string, allowance: Allowance): string {
  const policies = header.split(',').map((policy) => allowInPolicy(policy, allowance));
  return policies.join(',').trim();
}

/** Lets the Trusted Types policy of this name be made. A name can be taken only once, unless the header says otherwise. */
export function allowTypePolicy(header: string, name: string): string {
  return header.replace(/(?<=(?:^|[;,])\s*trusted-types)(?![^\s;,])[^;,]*/gi, (names) =>
    /'allow-duplicates'/i.test(names) ? names : `${names.replace(/\s+'none'/i, '').trimEnd()} ${name}`,
  );
}
