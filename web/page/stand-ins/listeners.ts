import { callBack } from './support.ts';

interface Listener {
  readonly type: unknown;
  readonly handler: unknown;
  readonly scope: unknown;
}

/** The events of Google's libraries: a call may name several types, and the `this` of its handler. */
export class Listeners {
  private listeners: Listener[] = [];

  addEventListener(types: unknown, handler: unknown, _capture?: unknown, scope?: unknown): this {
    this.removeEventListener(types, handler);
    for (const type of [types].flat()) this.listeners.push({ type, handler, scope });
    return this;
  }

  removeEventListener(types: unknown, handler: unknown): void {
    this.listeners = this.listeners.filter((each) => each.handler !== handler || ![types].flat().includes(each.type));
  }

  emit(type: string, event: object): void {
    for (const { handler, scope } of this.listeners.filter((each) => each.type === type)) {
      if (typeof handler === 'function') callBack(handler.bind(scope), event);
    }
  }
}
