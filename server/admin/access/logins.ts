import { createHmac, randomBytes } from 'node:crypto';
import { Queue } from '../../../shared/queue.ts';
import { RecentMap } from '../../../shared/recent-map.ts';
import type { Log } from '../../base/log.ts';
import type { Exchange } from '../../engine/exchange/exchange.ts';
import { identityOf } from '../../engine/exchange/identity.ts';
import { ApiError } from '../visit/api-error.ts';
import { Attempts } from './attempts.ts';
import { passwordOf, sessionIdsOf } from './credentials.ts';
import { matchesRecord, readPasswordRecord } from './password.ts';

export const SESSION_SECONDS = 7 * 24 * 3600;
const MAX_SESSIONS = 100;

interface Login {
  /** The password's record at the time. A new password ends the session. */
  readonly record: string;
  /** Browsers send a host's cookies to all its ports, so a session holds for one address only. */
  readonly client: string;
  readonly endsAt: number;
}

/** Tells whether access that was given still holds. */
export type Pass = () => Promise<boolean>;

/** Lets in clients on other machines that know the admin password. Throws ApiError. */
export class Logins {
  readonly #stateFolder: string;
  readonly #log: Log;
  readonly #sessions = new RecentMap<string, Login>(MAX_SESSIONS);
  readonly #attempts = new Attempts();
  readonly #digestKey = randomBytes(32);
  /** Spares scripts the slow hash on every call. */
  #knownDigest: string | undefined;
  readonly #queue = new Queue();

  constructor(stateFolder: string, log: Log) {
    this.#stateFolder = stateFolder;
    this.#log = log;
  }

  /** Gives the id of a new session. */
  async logIn(exchange: Exchange, password: string): Promise<string> {
    const record = await this.#requireRecord();
    await this.#verifyInTurn(exchange, password, record);
    return this.openSession(exchange, record);
  }

  /** For a client that has shown that it knows the password of this record, or has just set it. */
  openSession(exchange: Exchange, record: string): string {
    const id = randomBytes(32).toString('base64url');
    this.#sessions.set(id, { record, client: identityOf(exchange), endsAt: Date.now() + SESSION_SECONDS * 1000 });
    return id;
  }

  logOut(exchange: Exchange): void {
    for (const id of sessionIdsOf(exchange)) this.#sessions.delete(id);
  }

  async admit(exchange: Exchange): Promise<Pass> {
    const record = await this.#requireRecord();
    const isPasswordUnchanged: Pass = async () => (await readPasswordRecord(this.#stateFolder)) === record;
    if (this.#hasSession(exchange, record)) {
      return async () => this.#hasSession(exchange, record) && (await isPasswordUnchanged());
    }
    const password = passwordOf(exchange);
    if (password === undefined) throw new ApiError(401, 'Log in with the admin password.');
    await this.#verifyInTurn(exchange, password, record);
    return isPasswordUnchanged;
  }

  async #requireRecord(): Promise<string> {
    const record = await readPasswordRecord(this.#stateFolder);
    if (record !== undefined) return record;
    throw new ApiError(403, 'No admin password is set, so only the machine that runs Privet may use the admin app.');
  }

  #hasSession(exchange: Exchange, record: string): boolean {
    return sessionIdsOf(exchange).some((id) => {
      const login = this.#sessions.get(id);
      return login?.record === record && login.client === identityOf(exchange) && login.endsAt > Date.now();
    });
  }

  /** One at a time, so that guesses sent together count as they would in a row, and cost one hash's memory. */
  #verifyInTurn(exchange: Exchange, password: string, record: string): Promise<void> {
    return this.#queue.run(() => this.#verify(exchange, password, record));
  }

  async #verify(exchange: Exchange, password: string, record: string): Promise<void> {
    const client = identityOf(exchange);
    const seconds = this.#attempts.secondsToWait(client);
    if (seconds > 0) {
      const message = `Too many wrong passwords. Try again in ${Math.ceil(seconds / 60)} min.`;
      throw new ApiError(429, message, { 'Retry-After': String(seconds) });
    }
    const digest = createHmac('sha256', this.#digestKey).update(`${record}\n${password}`).digest('hex');
    if (digest === this.#knownDigest || (await matchesRecord(password, record))) {
      this.#knownDigest = digest;
      return;
    }
    this.#attempts.noteFailure(client);
    this.#log.logger.warn(`a wrong admin password came from ${JSON.stringify(client)}`);
    throw new ApiError(401, 'That is not the admin password.');
  }
}
