import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { allCookies } from './support/cookies.ts';
import { NativeObserver, selectAll } from './support/dom.ts';
import { attempt, isObject, later, NativePromise, toText } from './support/natives.ts';
import { matcher } from './support/needle.ts';
import { wrap } from './support/wrap.ts';

const INTO_SHADOW = ' >>> ';
/** Closed ones included. */
const shadowRoots = new WeakMap<object, ShadowRoot>();

function noteShadowRoots(): void {
  wrap(window, ['Element', 'prototype', 'attachShadow'], ({ self, proceed }) => {
    const root = proceed();
    if (isObject(self) && root instanceof ShadowRoot) shadowRoots.set(self, root);
    return root;
  });
}

function find(selector: string): Element | undefined {
  const [outermost = '', ...inner] = selector.split(INTO_SHADOW);
  let [element] = selectAll(outermost);
  for (const part of inner) {
    const root = element && (element.shadowRoot ?? shadowRoots.get(element));
    element = root?.querySelector(part) ?? undefined;
  }
  return element;
}

function clickWhenThere(selector: string, isTooLate: () => boolean): Promise<void> {
  return new NativePromise((resolve) => {
    const look = (): void => {
      const element = isTooLate() ? undefined : attempt(() => find(selector));
      if (element || isTooLate()) observer.disconnect();
      if (element instanceof HTMLElement) element.click();
      if (element) resolve();
    };
    const observer = new NativeObserver(look);
    observer.observe(document, { attributes: true, childList: true, subtree: true });
    look();
  });
}

function entriesOf(store: 'cookie' | 'localStorage'): string[] {
  return store === 'cookie' ? allCookies() : Object.entries(localStorage).map((entry) => entry.join('='));
}

export default function clickElements({ steps, timeLimit, conditions }: Rule<'click-elements'>): void {
  if (conditions.some(({ store, entry, isWanted }) => entriesOf(store).some(matcher(entry)) !== isWanted)) return;
  if (steps.some((step) => toText(step).includes(INTO_SHADOW))) noteShadowRoots();
  let isTooLate = false;
  later(() => {
    isTooLate = true;
  }, timeLimit);
  const proceed = async (): Promise<void> => {
    for (const step of steps) {
      if (typeof step === 'number') await new NativePromise((resolve) => later(resolve, step));
      else await clickWhenThere(step, () => isTooLate);
    }
  };
  void proceed();
}
