import type { Http2Session } from 'node:http2';
import type { Http2Link } from '../wire/http2-link.ts';

const TICK_MILLISECONDS = 250;
/** The silence after which a PING goes out: with a new request, before one that cannot be repeated, and in any case. */
const SILENCE_MILLISECONDS = { request: 1000, unrepeatable: 2000, stream: 5000 };
/** How long its answer may take before no more requests are sent, and before the connection is given up. */
const PATIENCE_MILLISECONDS = { doubt: 3000, death: 10_000 };
/** A PING queues behind an upload, which may be this slow. */
const SLOWEST_BYTES_A_SECOND = 32 * 1024;
/** gRPC servers hang up on a client that sends more of them between two messages. */
const MAX_GRPC_PINGS = 2;

interface Verdicts {
  doubt(): void;
  death(): void;
}

/** Finds out by PING that a session has died in silence, as when the machine slept or changed networks. */
export class Liveness {
  carriesGrpc = false;
  readonly #session: Http2Session;
  readonly #link: Http2Link;
  readonly #verdicts: Verdicts;
  #timer: NodeJS.Timeout | undefined;
  #askedAt = 0;
  /** While a PING is out: the silence since, in ticks, so that a stall of this process does not count. */
  #waited: number | undefined;
  #heardAt = 0;
  #confirmedBytes = 0;
  #pings = { count: 0, atMessageFrame: 0 };
  readonly #waiting: (() => void)[] = [];

  constructor(session: Http2Session, link: Http2Link, verdicts: Verdicts) {
    this.#session = session;
    this.#link = link;
    this.#verdicts = verdicts;
  }

  /** For each new request. The watch goes on until `rest`. */
  watch(): void {
    this.#askedAt = Date.now();
    this.#timer ??= setInterval(() => this.#tick(), TICK_MILLISECONDS).unref();
    this.#pingIfDue();
  }

  rest(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
    if (this.#hasUnconfirmedUpload) this.#ping();
  }

  /** After a silence, waits until the site has answered a PING or is in doubt. */
  async confirm(): Promise<void> {
    if (this.#silence < SILENCE_MILLISECONDS.unrepeatable || this.#waited === undefined) return;
    await new Promise<void>((resolve) => this.#waiting.push(resolve));
  }

  get #silence(): number {
    return Date.now() - this.#link.heardAt;
  }

  get #unconfirmedSeconds(): number {
    return (this.#link.bytesWritten - this.#confirmedBytes) / SLOWEST_BYTES_A_SECOND;
  }

  /** Confirming it now keeps the patience short later. */
  get #hasUnconfirmedUpload(): boolean {
    return !this.carriesGrpc && this.#unconfirmedSeconds > 1;
  }

  #pingIfDue(): void {
    const awaitsAnswer = this.#askedAt >= this.#link.heardAt && this.#silence >= SILENCE_MILLISECONDS.request;
    const isQuiet = !this.carriesGrpc && this.#silence >= SILENCE_MILLISECONDS.stream;
    if (awaitsAnswer || isQuiet || this.#hasUnconfirmedUpload) this.#ping();
  }

  #ping(): void {
    if (this.#waited !== undefined || this.#session.destroyed) return;
    const { bytesWritten, inbound } = this.#link;
    if (this.#pings.atMessageFrame !== inbound.messageFrames) {
      this.#pings = { count: 0, atMessageFrame: inbound.messageFrames };
    }
    if (++this.#pings.count > MAX_GRPC_PINGS && this.carriesGrpc) return;
    this.#waited = 0;
    // It is also called when the session closes.
    this.#session.ping((error) => {
      if (!error) this.#confirmedBytes = bytesWritten;
      this.#waited = undefined;
      this.#release();
    });
  }

  #tick(): void {
    const wasHeard = this.#heardAt !== this.#link.heardAt;
    this.#heardAt = this.#link.heardAt;
    if (this.#waited === undefined) {
      this.#pingIfDue();
      return;
    }
    this.#waited = wasHeard ? 0 : this.#waited + TICK_MILLISECONDS;
    const overdue = this.#waited - this.#unconfirmedSeconds * 1000;
    if (overdue < PATIENCE_MILLISECONDS.doubt) return;
    this.#verdicts.doubt();
    this.#release();
    if (overdue >= PATIENCE_MILLISECONDS.death) this.#verdicts.death();
  }

  #release(): void {
    for (const resolve of this.#waiting.splice(0)) resolve();
  }
}
