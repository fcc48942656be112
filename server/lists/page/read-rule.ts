import type { PageCall } from '../../../shared/page/call.ts';
import { type Chain, HIDDEN, type Procedure, type Step, stepsOf } from '../../../shared/page/procedure.ts';
import { outlineOf } from '../../../shared/page/selector.ts';
import { whyNoHtmlRule } from '../../filtering/html/html-rule.ts';
import { readScriptlet, scriptletKey } from '../scriptlets/read-scriptlet.ts';
import { excerpt, refuse } from '../unusable-rule.ts';
import { readSelector } from './selector/read-selector.ts';
import { readSites, type Site } from './sites.ts';

/** What a rule does, ready for use. */
export type Deed =
  | { readonly kind: 'hide'; readonly selector: string }
  | { readonly kind: 'style'; readonly css: string }
  | { readonly kind: 'procedural'; readonly procedure: Procedure }
  | { readonly kind: 'scriptlet'; readonly call: PageCall }
  | { readonly kind: 'html'; readonly chain: Chain }
  | { readonly kind: 'header'; readonly name: string };

interface Body {
  /** Shared by the rules that do the same, and by the exceptions to them. */
  readonly key: string;
  /** Undefined for an exception. */
  readonly deed: Deed | undefined;
}

export interface ReadRule extends Body {
  readonly sites: readonly Site[];
  /** From the separator on. */
  readonly text: string;
}

/** The keys of the exceptions that lift every rule of a kind. */
export const ALL_SCRIPTLETS = '+js()';
export const ALL_HEADERS = '^responseheader()';

const SEPARATOR = /#(@?)(\$\??|[?%]|)#/;
const NO_SEPARATOR = "AdGuard's HTML rules are not supported; write ##^ instead";
const STYLE_RULE = /^(.+)\{([^{}]+)\}$/s;
/** The others may protect the user, as a policy does. */
const REMOVABLE_HEADERS = ['location', 'refresh', 'report-to', 'set-cookie'];

function readScriptletBody(text: string, isException: boolean, isTrusted: boolean): Body {
  if (isException) return { key: text.trim() === '' ? ALL_SCRIPTLETS : `+js(${scriptletKey(text)})`, deed: undefined };
  const read = readScriptlet(text, isTrusted);
  if ('skipped' in read) refuse(read.skipped);
  return { key: `+js(${scriptletKey(text)})`, deed: { kind: 'scriptlet', call: read.call } };
}

function readHeaderBody(name: string, isException: boolean): Body {
  if (!REMOVABLE_HEADERS.includes(name) && !(isException && name === ''))
    refuse(`a list may not remove the header "${excerpt(name)}"`);
  return { key: `^responseheader(${name})`, deed: { kind: 'header', name } };
}

function readHtmlBody(text: string): Body {
  const { chain, action, key } = readSelector(text, true);
  if (action && action[0] !== 'remove') refuse(`an HTML filter cannot use :${action[0]}()`);
  const problem = whyNoHtmlRule(chain);
  if (problem) refuse(problem);
  return { key: `^${key}`, deed: { kind: 'html', chain } };
}

/** AdGuard and Adblock Plus write an action as a style rule. */
function withAction(text: string): string | undefined {
  const [, selector, style] = STYLE_RULE.exec(text)?.map((part) => part.trim()) ?? [];
  if (selector === undefined || style === undefined) return undefined;
  if (/^remove\s*:\s*true[\s;]*$/.test(style)) return `${selector}:remove()`;
  return /^display\s*:\s*none\s*!important[\s;]*$/.test(style) ? selector : `${selector}:style(${style})`;
}

function namesPseudoElement([operator, css]: Step): boolean {
  return (operator === 'inside' || operator === 'beside') && /::|:(before|after)\b/.test(outlineOf(css));
}

function readCosmeticBody(text: string): Body {
  const { chain, action, css, key } = readSelector(text);
  if (css !== undefined && !action) return { key, deed: { kind: 'hide', selector: css } };
  if (css !== undefined && action?.[0] === 'style')
    return { key, deed: { kind: 'style', css: `${css}{${action[1]}}` } };
  if (stepsOf(chain).some(namesPseudoElement)) refuse('a procedural rule cannot act on a pseudo-element');
  return { key, deed: { kind: 'procedural', procedure: [chain, action ?? ['style', HIDDEN]] } };
}

function readBody(text: string, dialect: string, isException: boolean, isTrusted: boolean): Body {
  const scriptlet = (dialect === '%' ? /^\/\/scriptlet\((.*)\)$/s : /^\+js\((.*)\)$/s).exec(text)?.[1];
  if (scriptlet !== undefined) return readScriptletBody(scriptlet, isException, isTrusted);
  if (dialect === '%') refuse('a list may not bring code of its own');
  const header = /^\^responseheader\((.*)\)$/s.exec(text)?.[1];
  if (header !== undefined) return readHeaderBody(header.trim().toLowerCase(), isException);
  if (text.startsWith('^')) return readHtmlBody(text.slice(1).trim());
  const translated = text.endsWith('}') ? withAction(text) : undefined;
  if (translated === undefined && dialect.startsWith('$')) refuse("Adblock Plus's snippets are not supported");
  return readCosmeticBody(translated ?? text);
}

/** Reads a line that acts in a page. It may refuse the rule. */
export function readRule(line: string, isTrusted: boolean): ReadRule {
  const { 0: separator, 1: at, 2: dialect = '', index } = SEPARATOR.exec(line) ?? refuse(NO_SEPARATOR);
  const isException = at === '@';
  const sites = readSites(line.slice(0, index));
  const { key, deed } = readBody(line.slice(index + separator.length).trim(), dialect, isException, isTrusted);
  if (!isException && deed?.kind !== 'hide' && sites.every(({ isNegated }) => isNegated))
    refuse('only plain hiding may go without a site; write * for all sites');
  return { sites, key, deed: isException ? undefined : deed, text: line.slice(index) };
}
