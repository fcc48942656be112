import { RecentMap } from '../../shared/recent-map.ts';
import type { Client } from '../http/client.ts';
import { concernsConnectionLogin, type SiteRequest, type SiteResponse } from '../http/messages.ts';
import { Http1Sites } from './http1-sites.ts';
import { type OverHttp1, SessionGroup } from './session-group.ts';
import { keyOf, ownerOf, type Trip } from './trip.ts';
import { clientLeft, maySendAgain, Unanswered } from './unanswered.ts';

/** How much of an upload is kept for sending again. A site that refuses a request does so long before that. */
const KEPT_UPLOAD_BYTES = 2 * 2 ** 20;
const MAX_FRUITLESS_TRIES = 4;
const HTTP1_MEMORY = { sites: 4096, milliseconds: 3_600_000 };
const MAX_SHARED_GROUPS = 256;

function allowsHttp2({ tls, snapshot }: Trip, { kind, version }: SiteRequest): boolean {
  return tls !== undefined && snapshot.settings.enableHttp2 && kind === 'plain' && version === '1.1';
}

/** Takes requests to sites and parents, each in the best protocol that it and the site allow. */
export class Sites {
  readonly #http1 = new Http1Sites();
  readonly #groups = new Map<string, SessionGroup>();
  /** Until when a site is taken to need HTTP/1. What a client has learnt goes when the client does. */
  readonly #http1Until = new WeakMap<Client | Sites, RecentMap<string, number>>();
  readonly #ids = new WeakMap<object, number>();
  #lastId = 0;

  /** Gives the response once its head has come. Throws Failure. */
  send(trip: Trip, request: SiteRequest): Promise<SiteResponse> {
    return allowsHttp2(trip, request) ? this.#negotiate(trip, request) : this.#http1.send(trip, request);
  }

  close(): void {
    this.#http1.close();
    for (const group of this.#groups.values()) group.close();
  }

  async #negotiate(trip: Trip, request: SiteRequest): Promise<SiteResponse> {
    if (concernsConnectionLogin(request.headers)) this.#keepToHttp1(trip);
    request.body?.keep(KEPT_UPLOAD_BYTES);
    try {
      const response = await this.#sendUntilTaken(trip, request);
      if (concernsConnectionLogin(response.headers)) this.#keepToHttp1(trip);
      return response;
    } finally {
      request.body?.stopKeeping();
    }
  }

  async #sendUntilTaken(trip: Trip, request: SiteRequest): Promise<SiteResponse> {
    for (let fruitlessTries = 0; !this.#needsHttp1(trip); ) {
      if (request.signal.aborted) throw clientLeft();
      try {
        return await this.#groupFor(trip).send(trip, request);
      } catch (error) {
        if (!(error instanceof Unanswered)) throw error;
        if (error.circumstance === 'needs HTTP/1.1') this.#keepToHttp1(trip);
        if (error.circumstance === undefined) fruitlessTries++;
        if (fruitlessTries === MAX_FRUITLESS_TRIES || !maySendAgain(request, error)) throw error;
      }
    }
    return this.#http1.send(trip, request);
  }

  #needsHttp1(trip: Trip): boolean {
    return Date.now() < (this.#http1Until.get(ownerOf(trip) ?? this)?.get(keyOf(trip)) ?? 0);
  }

  #keepToHttp1(trip: Trip): void {
    const owner = ownerOf(trip) ?? this;
    const sites = this.#http1Until.get(owner) ?? new RecentMap<string, number>(HTTP1_MEMORY.sites);
    sites.set(keyOf(trip), Date.now() + HTTP1_MEMORY.milliseconds);
    this.#http1Until.set(owner, sites);
  }

  #groupFor(trip: Trip): SessionGroup {
    const owner = ownerOf(trip);
    // A reload may have changed what a connection was allowed under.
    const key = `${this.#idOf(trip.snapshot)} ${this.#idOf(owner)} ${keyOf(trip)}`;
    return this.#groups.get(key) ?? this.#addGroup(key, owner);
  }

  #addGroup(key: string, owner: Client | undefined): SessionGroup {
    if (!owner && this.#groups.size >= MAX_SHARED_GROUPS) {
      [...this.#groups.values()].find(({ isIdle }) => isIdle)?.close();
    }
    const overHttp1: OverHttp1 = (trip, request, socket) => {
      this.#keepToHttp1(trip);
      return this.#http1.send(trip, request, socket);
    };
    const close = (): void => group.close();
    const group = new SessionGroup(overHttp1, () => {
      owner?.gone.removeEventListener('abort', close);
      if (this.#groups.get(key) === group) this.#groups.delete(key);
    });
    owner?.gone.addEventListener('abort', close);
    this.#groups.set(key, group);
    return group;
  }

  #idOf(object: object | undefined): number {
    if (!object) return 0;
    const id = this.#ids.get(object) ?? ++this.#lastId;
    this.#ids.set(object, id);
    return id;
  }
}
