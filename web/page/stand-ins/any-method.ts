import { doNothing, publish } from './support.ts';

/** Stands for a minified library, whose methods have other names in each version. */
export default function withAnyMethod(...names: string[]): void {
  const library = new Proxy({}, { get: (own, name) => Reflect.get(own, name) ?? doNothing });
  for (const name of names) publish({ [name]: library });
}
