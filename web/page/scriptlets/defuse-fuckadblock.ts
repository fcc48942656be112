import { defineProperty, set } from './support/natives.ts';

const LIBRARY_NAMES = ['FuckAdBlock', 'BlockAdBlock', 'SniffAdBlock'];

/** The interface of that library, which here never finds a blocker. */
class Detector {
  readonly options = { get: (): void => {}, set: (): void => {} };

  on(isForDetected: boolean, callback: () => void): this {
    if (!isForDetected) callback();
    return this;
  }

  onDetected(): this {
    return this;
  }

  onNotDetected(callback: () => void): this {
    return this.on(false, callback);
  }

  check(): void {}
  clearEvent(): void {}
  emitEvent(): void {}
  setOption(): void {}
}

function provide(name: string, value: unknown): void {
  if (!defineProperty(window, name, { get: () => value, set: () => {} })) set(window, name, value);
}

export default function defuseFuckAdBlock(): void {
  const detector = new Detector();
  for (const name of LIBRARY_NAMES) {
    provide(name, Detector);
    provide(name.charAt(0).toLowerCase() + name.slice(1), detector);
  }
}
