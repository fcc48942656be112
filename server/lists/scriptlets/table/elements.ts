// Scriptlets that change the document's elements.

import type { PageCall } from '../../../../shared/page/call.ts';
import type { LinkStep, Needle, NodeWatch, Rule } from '../../../../shared/scriptlets/rules.ts';
import { refuse } from '../../unusable-rule.ts';
import { readNeedle, readOptional } from '../needles.ts';
import { call, type Scriptlet, withTrustedTwin } from '../scriptlet.ts';
import {
  type Extras,
  isSwitchedOn,
  LARGEST_NUMBER,
  NEEDS_TRUST,
  readDecimal,
  readExtras,
  readInteger,
  readMoment,
  required,
  splitWords,
} from '../words.ts';

const BOX_SIDES = new Map([
  ['width', 'width'],
  ['height', 'height'],
  ['_rectx', 'x'],
  ['_recty', 'y'],
  ['_rectw', 'width'],
  ['_recth', 'height'],
]);

const LINK_STEPS = new Map<string, LinkStep>([
  ['#', { apply: 'fragment' }],
  ['+https', { apply: 'https' }],
  ['-base64', { apply: 'base64' }],
  ['-safebase64', { apply: 'base64' }],
  ['-uricomponent', { apply: 'percent' }],
]);

function readNodeWatch(nodeName: string | undefined, extras: Extras): NodeWatch {
  const inText = (text: string): Needle => readNeedle(text, { flags: 'ms' });
  return {
    nodeName: readNeedle(nodeName, { isWhole: true, flags: 'i' }),
    includes: readOptional(extras.get('includes') ?? extras.get('condition'), inText),
    excludes: readOptional(extras.get('excludes'), inText),
    limit: readInteger(extras.get('sedCount')) || undefined,
    lingers: isSwitchedOn(extras, 'stay') ? 'forever' : (readInteger(extras.get('quitAfter')) ?? 0),
  };
}

function replaceNodeText([nodeName, pattern, text = '', ...rest]: readonly string[]): PageCall {
  return call('replace-node-text', {
    ...readNodeWatch(nodeName, readExtras(rest)),
    pattern: pattern ? readNeedle(pattern, { flags: 'g' }) : undefined,
    text,
  });
}

function readNames(text: string | undefined): string[] {
  const names = (text ?? '').split(/\s*\|\s*/).filter(Boolean);
  return names.length > 0 ? names : refuse('the scriptlet needs a name');
}

function removeAttributes([names, selector = '', behaviour]: readonly string[]): PageCall {
  const words = splitWords(behaviour);
  return call('remove-attributes', {
    names: readNames(names),
    selector,
    at: words.map((word) => readMoment(word)).find(Boolean) ?? 'loading',
    stays: words.includes('stay'),
    isUrgent: words.includes('asap'),
  });
}

function removeClasses([names, selector = '', behaviour]: readonly string[]): PageCall {
  const words = splitWords(behaviour);
  const at = words.includes('complete') ? 'complete' : 'loading';
  return call('remove-classes', { names: readNames(names), selector, at, stays: words.includes('stay') });
}

function readAttributeValue(text: string): Rule<'set-attribute'>['value'] {
  if (/^\[.+\]$/.test(text)) return { copyOf: text.slice(1, -1) };
  if (/^\d+$/.test(text) && Number(text) <= LARGEST_NUMBER) return String(Number(text));
  return /^(true|false|)$/i.test(text) ? text : refuse(NEEDS_TRUST);
}

function setAttribute([selector, name, value = '']: readonly string[], isTrusted: boolean): PageCall {
  return call('set-attribute', {
    selector: required(selector, 'a selector'),
    name: required(name, 'a name'),
    value: isTrusted ? value : readAttributeValue(value),
  });
}

function readLinkSteps(word: string): LinkStep[] {
  if (word.startsWith('?'))
    return word
      .slice(1)
      .split('?')
      .map((parameter) => ({ parameter }));
  if (/^&[1-9]\d{0,3}$/.test(word)) return [{ nameAt: Number(word.slice(1)) - 1 }];
  if (/^\/.+\/$/.test(word)) return [{ capture: readNeedle(word) }];
  return [LINK_STEPS.get(word) ?? refuse('the scriptlet does not know this way to find a link')];
}

function readLinkSource(text: string): Rule<'clean-links'>['source'] {
  if (text === '' || text === 'text') return 'text';
  if (/^\[.*\]$/.test(text)) return { attribute: text.slice(1, -1).trim() };
  return { steps: splitWords(text).flatMap(readLinkSteps) };
}

function spoofStyles([selector, ...pairs]: readonly string[]): PageCall {
  const given = readExtras(pairs);
  const box: Record<string, number> = {};
  for (const [name, side] of BOX_SIDES) {
    const size = readDecimal(given.get(name));
    if (size !== undefined) box[side] = size;
  }
  const styles = Object.fromEntries([...given].filter(([name]) => !name.startsWith('_')));
  return call('spoof-styles', { selector: required(selector, 'a selector'), styles, box });
}

export const ELEMENT_SCRIPTLETS: readonly Scriptlet[] = [
  {
    names: ['remove-node-text', 'rmnt'],
    read: ([nodeName, includes = '', ...rest]) =>
      call('remove-node-text', readNodeWatch(nodeName, readExtras(['includes', includes, ...rest]))),
  },
  {
    names: ['trusted-replace-node-text', 'trusted-rpnt', 'replace-node-text', 'rpnt'],
    needsTrust: true,
    read: replaceNodeText,
  },
  { names: ['remove-attr', 'ra'], read: removeAttributes },
  { names: ['remove-class', 'rc'], read: removeClasses },
  ...withTrustedTwin(['set-attr'], setAttribute),
  {
    names: ['href-sanitizer', 'urlskip'],
    read: ([selector, source = '']) =>
      call('clean-links', { selector: required(selector, 'a selector'), source: readLinkSource(source) }),
  },
  { names: ['spoof-css'], read: spoofStyles },
  {
    names: ['trusted-create-html'],
    needsTrust: true,
    read: ([parent, markup, lifetime]) =>
      call('add-markup', {
        parent: required(parent, 'a selector'),
        markup: required(markup, 'markup'),
        lifetime: readInteger(lifetime),
      }),
  },
];
