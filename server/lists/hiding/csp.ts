import { createHash } from 'node:crypto';

/** The first of these that a policy has governs style elements. */
const GOVERNING = ['style-src-elem', 'style-src', 'default-src'];
const NONCE_OR_HASH = /^'(nonce|sha256|sha384|sha512)-[\w+/-]+={0,2}'$/i;

/** A nonce or hash switches 'unsafe-inline' off, so none may be added where the page relies on that. */
function allowsAllInline(sources: readonly string[]): boolean {
  const hasKeyword = sources.some((source) => source.toLowerCase() === "'unsafe-inline'");
  return hasKeyword && !sources.some((source) => NONCE_OR_HASH.test(source));
}

function allowInPolicy(policy: string, hash: string): string {
  const directives = policy.split(';');
  const words = directives.map((directive) => directive.split(/[\t ]+/).filter((word) => word !== ''));
  const positions = GOVERNING.map((name) => words.findIndex(([first]) => first?.toLowerCase() === name));
  const position = positions.find((each) => each >= 0) ?? -1;
  const [name, ...sources] = words[position] ?? [];
  if (name === undefined || allowsAllInline(sources)) return policy;
  const widened = [...sources.filter((source) => source.toLowerCase() !== "'none'"), hash].join(' ');
  // In default-src the hash would count for scripts too.
  const isDefault = name.toLowerCase() === 'default-src';
  const rewritten = isDefault ? `${directives[position]}; style-src ${widened}` : ` ${name} ${widened}`;
  return directives.with(position, rewritten).join(';');
}

/** A Content-Security-Policy header that allows a style element with exactly this text, and nothing else that is new. */
export function allowStyle(header: string, css: string): string {
  const hash = `'sha256-${createHash('sha256').update(css).digest('base64')}'`;
  const policies = header.split(',').map((policy) => allowInPolicy(policy, hash));
  return policies.join(',').trim();
}
