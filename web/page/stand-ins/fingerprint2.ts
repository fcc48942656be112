import { callBackSoon, publish, randomId } from './support.ts';

/** Version 2 of FingerprintJS, and the interface of version 1. */
export default function fingerprint2(): void {
  const id = randomId();
  class Fingerprint {
    static x64hash128 = (): string => id;
    static getPromise = async (): Promise<unknown[]> => [];
    static get = (...args: unknown[]): void => callBackSoon(args.at(-1), []);
    static getV18 = (...args: unknown[]): void => callBackSoon(args.at(-1), id, []);

    get(...args: unknown[]): string {
      callBackSoon(args.at(-1), id, []);
      return id;
    }
  }
  publish({ Fingerprint, Fingerprint2: Fingerprint });
}
