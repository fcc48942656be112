// Scriptlets that stand in front of a function.

import type { PageCall } from '../../../../shared/page/call.ts';
import type { ArgumentChange, ArgumentTest, Constant, Replacement } from '../../../../shared/scriptlets/rules.ts';
import { refuse } from '../../unusable-rule.ts';
import { readConstant } from '../constants.ts';
import { checkedNeedle, readNeedle, readNegatable, readOptional } from '../needles.ts';
import { call, type Scriptlet } from '../scriptlet.ts';
import { readUpTo } from '../split-arguments.ts';
import { type Extras, ONLY_LOGS, readChain, readDecimal, readExtras, readInteger, readJson } from '../words.ts';

const DECOYS = new Map<string, 'object' | 'blank'>([
  ['obj', 'object'],
  ['blank', 'blank'],
]);

function preventPopup([needle, seconds, decoy = '']: readonly string[]): PageCall {
  const kind = DECOYS.get(decoy) ?? 'iframe';
  const lifetime = (readDecimal(seconds) ?? 0) * 1000;
  return call('prevent-popup', {
    needle: readNegatable(needle),
    decoy: seconds ? { kind, lifetime } : undefined,
  });
}

function preventCall(chain: string, tests: readonly ArgumentTest[], outcome: Constant = {}): PageCall {
  return call('prevent-call', { chain: readChain(chain), tests, outcome });
}

function readArgumentTest(word: string): ArgumentTest {
  if (/^".*"$/.test(word)) return { needle: readNeedle(word.slice(1, -1)) };
  if (/^\/.+\/$/.test(word)) return { needle: readNeedle(word) };
  return /^(true|false|null|undefined)$/.test(word) ? { equals: readConstant(word, false, new Map()) } : null;
}

function suppressMethod([chain, signature, how, stack]: readonly string[]): PageCall {
  if (!signature || how === 'debug') refuse(ONLY_LOGS);
  return call('prevent-call', {
    chain: readChain(chain),
    tests: signature.split(/\s*\|\s*/).map(readArgumentTest),
    stack: readOptional(stack, readNegatable),
    outcome: how === 'abort' ? 'abort' : {},
  });
}

function overrideMethod([chain, selector, result, ...rest]: readonly string[]): PageCall {
  const outcome = result === 'throw' ? 'abort' : readConstant(result || 'undefined', true, readExtras(rest));
  return call('prevent-call', { chain: readChain(chain), tests: [], element: selector || undefined, outcome });
}

/** Reads what follows the first slash of `/expression/replacement/flags`. */
function readSubstitution(text: string): Replacement {
  const source = readUpTo('/', text, 0);
  const replacement = readUpTo('/', text, source.end + 1);
  if (source.value === '' || replacement.end >= text.length) refuse('repl: needs /expression/replacement/');
  return { pattern: checkedNeedle(source.value, text.slice(replacement.end + 1)), text: replacement.value };
}

function readArgumentChange(text: string, extras: Extras): ArgumentChange {
  if (text.startsWith('repl:/')) return { replace: readSubstitution(text.slice('repl:/'.length)) };
  if (text.startsWith('add:')) return { add: readDecimal(text.slice('add:'.length)) ?? refuse('add: needs a number') };
  return { constant: readConstant(text, true, extras) };
}

function replaceArgument([chain, position, value = '', ...rest]: readonly string[]): PageCall {
  const extras = readExtras(rest);
  return call('replace-argument', {
    chain: readChain(chain),
    position: position === 'this' ? position : (readInteger(position || refuse(ONLY_LOGS)) ?? 0),
    change: readArgumentChange(value, extras),
    condition: readOptional(extras.get('condition')),
  });
}

function replaceResult([chain, pattern, text = '', ...rest]: readonly string[]): PageCall {
  const extras = readExtras(rest);
  return call('replace-result', {
    chain: readChain(chain),
    replacement: {
      pattern: readNeedle(pattern || refuse(ONLY_LOGS)),
      text: text.startsWith('json:') ? String(readJson(text.slice('json:'.length))) : text,
    },
    condition: readOptional(extras.get('condition')),
    isBase64: extras.get('encoding') === 'base64',
  });
}

export const FUNCTION_SCRIPTLETS: readonly Scriptlet[] = [
  { names: ['prevent-window-open', 'nowoif', 'no-window-open-if', 'window.open-defuser'], read: preventPopup },
  {
    names: ['prevent-eval-if', 'noeval-if'],
    read: ([code]) => preventCall('eval', [{ needle: readNeedle(code || refuse(ONLY_LOGS)) }]),
  },
  { names: ['noeval'], read: () => preventCall('eval', []) },
  { names: ['noeval-silent', 'silent-noeval'], read: () => preventCall('eval', []) },
  { names: ['alert-buster'], read: () => preventCall('alert', []) },
  {
    names: ['prevent-canvas'],
    read: ([type]) =>
      preventCall('HTMLCanvasElement.prototype.getContext', [{ needle: readNegatable(type) }], { json: null }),
  },
  {
    names: ['prevent-innerHTML'],
    read: ([selector, markup]) =>
      call('prevent-inner-html', { selector: selector || undefined, markup: readNegatable(markup) }),
  },
  { names: ['call-nothrow'], read: ([chain]) => call('never-throw', { chain: readChain(chain) }) },
  { names: ['nowebrtc'], read: () => call('no-peers', {}) },
  { names: ['webrtc-if'], read: ([allowed]) => call('limit-peers', { allowed: readNeedle(allowed) }) },
  { names: ['trusted-suppress-native-method'], needsTrust: true, read: suppressMethod },
  { names: ['trusted-override-element-method'], needsTrust: true, read: overrideMethod },
  { names: ['trusted-replace-argument'], needsTrust: true, read: replaceArgument },
  { names: ['trusted-replace-outbound-text'], needsTrust: true, read: replaceResult },
  {
    names: ['trusted-prevent-dom-bypass'],
    needsTrust: true,
    read: ([chain, shared]) =>
      call('share-with-frames', { chain: readChain(chain), shared: shared ? readChain(shared) : undefined }),
  },
];
