import type { Socket } from 'node:net';
import type { SiteRequest, SiteResponse } from '../http/messages.ts';
import { SiteSession } from './http2.ts';
import { connectSecurely } from './secure.ts';
import type { Trip } from './trip.ts';
import { clientLeft } from './unanswered.ts';

/** Where the site turns out to speak HTTP/1. The first request is given the connection that showed it. */
export type OverHttp1 = (trip: Trip, request: SiteRequest, socket?: Socket) => Promise<SiteResponse>;

interface Waiter {
  readonly trip: Trip;
  readonly request: SiteRequest;
  /** Ends the wait. */
  settle(outcome: Promise<SiteResponse>): void;
}

/** A site's stream limit is honoured by waiting. Where no stream ends for this long, they may never, so a session is added. */
const FULL_MILLISECONDS = 1000;
const MAX_SESSIONS = 8;

/** The HTTP/2 sessions to one site that the same requests may share, and the requests that wait for room on them. */
export class SessionGroup {
  readonly #overHttp1: OverHttp1;
  readonly #onEmpty: () => void;
  #sessions: SiteSession[] = [];
  readonly #waiting = new Set<Waiter>();
  #opening: AbortController | undefined;
  #fullTimer: NodeJS.Timeout | undefined;

  constructor(overHttp1: OverHttp1, onEmpty: () => void) {
    this.#overHttp1 = overHttp1;
    this.#onEmpty = onEmpty;
  }

  get isIdle(): boolean {
    return this.#waiting.size === 0 && this.#sessions.every((session) => session.isIdle);
  }

  /** Throws Failure. */
  send(trip: Trip, request: SiteRequest): Promise<SiteResponse> {
    const session = this.#waiting.size === 0 ? this.#sessions.find(({ hasRoom }) => hasRoom) : undefined;
    if (session) return session.send(request);
    return new Promise((resolve) => {
      const leave = (): void => {
        waiter.settle(Promise.reject(clientLeft()));
        this.#dispatch();
      };
      const settle = (outcome: Promise<SiteResponse>): void => {
        this.#waiting.delete(waiter);
        request.signal.removeEventListener('abort', leave);
        resolve(outcome);
      };
      const waiter = { trip, request, settle };
      this.#waiting.add(waiter);
      request.signal.addEventListener('abort', leave);
      this.#dispatch();
    });
  }

  close(): void {
    for (const session of this.#sessions) session.retire();
  }

  #dispatch(): void {
    this.#sessions = this.#sessions.filter(({ isUsable }) => isUsable);
    for (const waiter of this.#waiting) {
      const session = this.#sessions.find(({ hasRoom }) => hasRoom);
      if (!session) break;
      this.#stopCountingFull();
      // Sending may fail at once, and so lead back here.
      this.#waiting.delete(waiter);
      waiter.settle(session.send(waiter.request));
    }
    const [first] = this.#waiting;
    if (first && this.#sessions.length === 0) {
      this.#open(first.trip);
    } else if (first) {
      this.#fullTimer ??= setTimeout(() => {
        this.#fullTimer = undefined;
        this.#open(first.trip);
      }, FULL_MILLISECONDS);
    } else {
      this.#stopCountingFull();
      this.#opening?.abort();
      this.#opening = undefined;
      if (this.#sessions.length === 0) this.#onEmpty();
    }
  }

  #stopCountingFull(): void {
    clearTimeout(this.#fullTimer);
    this.#fullTimer = undefined;
  }

  #open(trip: Trip): void {
    if (this.#opening || this.#sessions.length >= MAX_SESSIONS) return;
    const opening = new AbortController();
    this.#opening = opening;
    const finish = (use: () => void): void => {
      if (opening.signal.aborted) return;
      this.#opening = undefined;
      this.#stopCountingFull();
      use();
      this.#dispatch();
    };
    connectSecurely(trip, opening.signal, true).then(
      (socket) =>
        finish(() => (socket.alpnProtocol === 'h2' ? this.#addSession(trip, socket) : this.#fallBack(socket))),
      (error: unknown) => finish(() => this.#failWaiting(error)),
    );
  }

  #addSession({ snapshot }: Trip, socket: Socket): void {
    this.#sessions.push(new SiteSession(socket, snapshot.settings, () => this.#dispatch()));
  }

  #fallBack(socket: Socket): void {
    for (const [index, { trip, request, settle }] of [...this.#waiting].entries()) {
      settle(this.#overHttp1(trip, request, index === 0 ? socket : undefined));
    }
  }

  #failWaiting(error: unknown): void {
    // The sessions that are there may yet have room.
    if (this.#sessions.length > 0) return;
    for (const { settle } of this.#waiting) settle(Promise.reject(error));
  }
}
