export type Method = (...args: unknown[]) => unknown;

export function doNothing(): void {}

/** An object with a method for each of the names, which are parted by white space. */
export function methods(names: string, method: Method = doNothing): Record<string, Method> {
  return Object.fromEntries(names.split(/\s+/).map((name) => [name, method]));
}

/** For methods whose calls are chained. */
export function returnThis(this: unknown): unknown {
  return this;
}

export function fieldOf(owner: unknown, name: string): unknown {
  return Object(owner) === owner ? Reflect.get(Object(owner), name) : undefined;
}

/** The global of that name, which a page often makes ahead of the library. It is made where it is missing. */
export function globalObject(name: string): Record<string, unknown> {
  if (!fieldOf(globalThis, name)) publish({ [name]: {} });
  return Object(fieldOf(globalThis, name));
}

export function publish(globals: Readonly<Record<string, unknown>>): void {
  for (const [name, value] of Object.entries(globals)) Reflect.set(globalThis, name, value);
}

/** What a page has queued for the library. */
export function itemsOf(queue: unknown): unknown[] {
  return Array.from(Object(queue));
}

/** Calls what the page gave, if that is a function. Its failure is the page's own, and stops nothing here. */
export function callBack(callback: unknown, ...args: unknown[]): void {
  try {
    if (typeof callback === 'function') callback(...args);
  } catch (error) {
    reportError(error);
  }
}

export function callBackSoon(callback: unknown, ...args: unknown[]): void {
  setTimeout(() => callBack(callback, ...args));
}

/** Has `handle` see what is in the queue, and all that is pushed later. */
export function serveQueue(queue: unknown[], handle: (item: unknown) => void): void {
  queue.push = (...items) => {
    for (const item of items) handle(item);
    return items.length;
  };
  queue.push(...queue.splice(0));
}

/** New for each page, so that it identifies nobody. */
export function randomId(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, '0')).join('');
}
