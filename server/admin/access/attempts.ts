const WINDOW_MILLISECONDS = 5 * 60_000;
const MAX_FAILURES_PER_CLIENT = 5;
/** A client can have many addresses, so all of them together have a limit too. */
const MAX_FAILURES = 50;

/** The wrong passwords of the last few minutes. */
export class Attempts {
  #failures: { client: string; at: number }[] = [];

  /** How long this client must wait before its next try; 0 where it may try now. */
  secondsToWait(client: string, now = Date.now()): number {
    this.#failures = this.#failures.filter(({ at }) => at > now - WINDOW_MILLISECONDS);
    const own = this.#failures.filter((failure) => failure.client === client);
    const inTheWay = own.at(-MAX_FAILURES_PER_CLIENT) ?? this.#failures.at(-MAX_FAILURES);
    return inTheWay ? Math.ceil((inTheWay.at + WINDOW_MILLISECONDS - now) / 1000) : 0;
  }

  noteFailure(client: string, now = Date.now()): void {
    this.#failures.push({ client, at: now });
  }
}
