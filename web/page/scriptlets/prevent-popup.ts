import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { withBlankFrames } from './support/frames.ts';
import {
  apply,
  attempt,
  defineProperty,
  get,
  isObject,
  later,
  NativeProxy,
  type Scope,
  set,
  unbind,
} from './support/natives.ts';
import { matcher } from './support/needle.ts';
import { type Call, wrap } from './support/wrap.ts';

type Decoy = NonNullable<Rule<'prevent-popup'>['decoy']>;

const createElement = unbind<Document, [string], HTMLElement>(Document.prototype.createElement);
const OUT_OF_SIGHT = ['position:fixed', 'top:-1px', 'width:1px', 'height:1px', ''].join('!important;');

/** For a decoy that has no window of its own. */
function idleWindow(scope: Scope): object {
  const read = (_target: object, name: string | symbol): unknown => {
    const value = name === 'closed' ? false : get(scope, name);
    return typeof value === 'function' ? () => {} : value;
  };
  return new NativeProxy({}, { get: read, set: () => true });
}

/** Loads the address where nobody sees it, for pages that check whether their pop-up has opened. */
function openDecoy(scope: Scope, address: unknown, { kind, lifetime }: Decoy): object {
  const element = createElement(scope.document, kind);
  attempt(() => set(element, kind === 'object' ? 'data' : 'src', address ?? 'about:blank'));
  element.style.cssText = OUT_OF_SIGHT;
  (scope.document.body ?? scope.document.documentElement).append(element);
  later(() => element.remove(), lifetime);
  const inner: unknown = get(element, 'contentWindow');
  if (!isObject(inner)) return idleWindow(scope);
  attempt(() => defineProperty(inner, 'closed', { value: false }));
  return inner;
}

function openBlank({ args, proceed }: Call, { lifetime }: Decoy): unknown {
  args[0] = 'about:blank';
  const opened = proceed();
  if (isObject(opened)) later(() => attempt(() => apply(get(opened, 'close'), opened, [])), lifetime);
  return opened;
}

function preventPopup({ needle, decoy }: Rule<'prevent-popup'>, scope: Scope): void {
  const isUnwanted = matcher(needle);
  wrap(scope, ['open'], (call) => {
    if (!isUnwanted(call.args.join(' '))) return call.proceed();
    if (!decoy) return null;
    return decoy.kind === 'blank' ? openBlank(call, decoy) : openDecoy(scope, call.args[0], decoy);
  });
}

export default withBlankFrames(preventPopup);
