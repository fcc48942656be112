import { defineProperty } from './support/natives.ts';

/** Pages that insist on the PopAds library find its objects, which the real one then cannot replace. */
export default function fakePopAds(): void {
  for (const name of ['PopAds', 'popns'])
    defineProperty(window, name, { value: {}, writable: false, configurable: false });
}
