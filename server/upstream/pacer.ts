const PLACES = 8;
const PLACE_MILLISECONDS = 250;

export interface Place {
  /** Starts the time after which the place is given up in any case. */
  limit(): void;
  leave(): void;
}

/**
 * A client on HTTP/2 asks for all parts of a page at once, and an HTTP/1 site needs a connection for each. This lets
 * a few go at a time, so that they reuse connections as a browser's would. One that lasts holds up no other for long.
 */
export class Pacer {
  #taken = 0;
  readonly #waiting: (() => void)[] = [];

  async enter(): Promise<Place> {
    if (this.#taken < PLACES) this.#taken++;
    else await new Promise<void>((resolve) => this.#waiting.push(resolve));
    let timer: NodeJS.Timeout | undefined;
    let hasLeft = false;
    const leave = (): void => {
      if (hasLeft) return;
      hasLeft = true;
      clearTimeout(timer);
      const next = this.#waiting.shift();
      if (next) next();
      else this.#taken--;
    };
    const limit = (): void => {
      timer ??= setTimeout(leave, PLACE_MILLISECONDS);
    };
    return { limit, leave };
  }
}
