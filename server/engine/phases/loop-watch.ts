import { setTimeout as sleep } from 'node:timers/promises';
import { formatUrl } from '../../../shared/rules/target.ts';
import { Failure } from '../../http/failure.ts';
import type { Exchange } from '../exchange/exchange.ts';

const MAX_UNHELD = 64;
const HOLD_MILLISECONDS = 1000;
const POLL_MILLISECONDS = 20;
const ECHO_MILLISECONDS = 500;
const ECHOES_OF_A_LOOP = 3;

/** The requests of one client, with one method and URL, that wait for an answer. */
class Repeats {
  arrived = 0;
  ended = 0;
  #lastRelease = 0;
  #echoes = 0;

  /**
   * Holds a request back until another ends, or for a moment. In a loop nothing happens meanwhile, and the request
   * comes again as soon as it is let go. Other traffic does not echo like that time after time.
   */
  async hold(): Promise<void> {
    const { arrived, ended } = this;
    const start = Date.now();
    const followsRelease = start - this.#lastRelease < ECHO_MILLISECONDS;
    while (this.ended === ended && Date.now() - start < HOLD_MILLISECONDS) await sleep(POLL_MILLISECONDS);
    const wasQuiet = this.ended === ended && this.arrived === arrived;
    this.#echoes = followsRelease && wasQuiet ? this.#echoes + 1 : 0;
    if (this.#echoes >= ECHOES_OF_A_LOOP) {
      throw new Failure(
        'loop',
        'This request comes back whenever it is sent, so its address leads back to this proxy.',
      );
    }
    this.#lastRelease = Date.now();
  }
}

/**
 * Through a port mapping, an intercepted request can come back to Privet by an address that it does not know as its
 * own. Privet marks no request, so it has to tell such a loop by how the requests arrive.
 */
export class LoopWatch {
  readonly #underWay = new Map<string, Repeats>();

  /** Throws Failure instead of sending a request that goes round. */
  async watch<Answer>({ client, request }: Exchange, send: () => Promise<Answer>): Promise<Answer> {
    const key = `${client.host} ${request.method} ${formatUrl(request.target)}`;
    const repeats = this.#underWay.get(key) ?? new Repeats();
    this.#underWay.set(key, repeats);
    repeats.arrived++;
    try {
      if (repeats.arrived - repeats.ended > MAX_UNHELD) await repeats.hold();
      return await send();
    } finally {
      repeats.ended++;
      if (repeats.ended === repeats.arrived) this.#underWay.delete(key);
    }
  }
}
