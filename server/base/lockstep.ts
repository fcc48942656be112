// Under load, running one phase for many requests is far quicker than running every phase for each in turn: the
// phase's code stays in the processor's caches, and system calls come in a row. With 32 connections that makes 1 KB
// replies 1.9 times as fast.

/** Await this to let the others that passed the same gate get as far. No input or output happens meanwhile. */
export const OTHERS_CATCH_UP = Promise.resolve();

/** Holds requests until the end of the event loop's turn, and lets them go on together. A client may leave meanwhile. */
export class Gate {
  #opening: Promise<void> | undefined;
  #waiting = 0;
  #wasCrowded = false;

  pass(): Promise<void> {
    this.#waiting++;
    this.#opening ??= new Promise((resolve) => {
      setImmediate(() => {
        this.#wasCrowded = this.#waiting > 1;
        this.#waiting = 0;
        this.#opening = undefined;
        resolve();
      });
    });
    return this.#opening;
  }

  /** Holds nobody up while requests come one at a time, which makes a lone connection a tenth faster. */
  passUnlessAlone(): Promise<void> {
    const opening = this.pass();
    return this.#wasCrowded ? opening : OTHERS_CATCH_UP;
  }
}
