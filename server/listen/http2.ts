// HTTP/2 towards clients, inside inspected tunnels.

import {
  type IncomingHttpHeaders,
  performServerHandshake,
  type ServerHttp2Session,
  type ServerHttp2Stream,
} from 'node:http2';
import type { Socket } from 'node:net';
import { Gate } from '../base/lockstep.ts';
import type { LiveConfig } from '../config/live-config.ts';
import type { Engine } from '../engine/phases/pipeline.ts';
import type { Client } from '../http/client.ts';
import { MAX_HEAD_BYTES } from '../http/headers.ts';
import { Http2Link, SESSION_OPTIONS } from '../wire/http2-link.ts';
import { ReceiveWindows } from '../wire/http2-windows.ts';
import { Http2Conversation } from './http2-conversation.ts';
import type { AdminHandler } from './serve.ts';
import { clientSilenceLimit, serve } from './serve.ts';

interface Http2Parts {
  readonly engine: Engine;
  readonly config: LiveConfig;
  readonly admin: AdminHandler;
}

/** As many as Chromium will open. */
const MAX_STREAMS = 256;
/** Clients are near, so uploads need less than downloads do. */
const WINDOW_BYTES = 4 * 2 ** 20;
const FIRST_REQUEST_SECONDS = 60;

const OPTIONS = {
  ...SESSION_OPTIONS,
  settings: { maxConcurrentStreams: MAX_STREAMS, initialWindowSize: WINDOW_BYTES, maxHeaderListSize: MAX_HEAD_BYTES },
  // Opening and resetting streams costs a client nothing. Node 20 has these very values built in.
  streamResetBurst: 1000,
  streamResetRate: 33,
};

export class Http2Clients {
  readonly #parts: Http2Parts;
  readonly #sessions = new Set<ServerHttp2Session>();
  readonly #arrivals = new Gate();
  #isStopping = false;

  constructor(parts: Http2Parts) {
    this.#parts = parts;
    parts.config.on('change', ({ settings }) => {
      if (!settings.enableHttp2) this.#closeAll();
    });
  }

  accept(socket: Socket, client: Client): void {
    const { config, admin } = this.#parts;
    const link = new Http2Link(socket, 'client');
    const session = link.carry(performServerHandshake(link, OPTIONS));
    const windows = new ReceiveWindows(session, WINDOW_BYTES);
    this.#sessions.add(session);
    session.on('close', () => this.#sessions.delete(session));
    this.#closeWhenIdle(session, socket);
    session.on('stream', (stream: ServerHttp2Stream, standIn: IncomingHttpHeaders) => {
      const message = link.inbound.claim(standIn);
      link.tend(stream);
      stream.setTimeout(clientSilenceLimit(config.snapshot.settings), () => stream.destroy(new Error('silence')));
      if (!message.endsWithHead) windows.watch(stream);
      void this.#arrivals.pass().then(() => {
        if (!stream.closed) serve(this.#parts.engine, new Http2Conversation({ link, client, admin }, stream, message));
      });
    });
    if (this.#isStopping) session.close();
  }

  /** Clients finish the streams that they have begun, and take further ones elsewhere. */
  announceEnd(): void {
    this.#isStopping = true;
    this.#closeAll();
  }

  #closeAll(): void {
    for (const session of this.#sessions) session.close();
  }

  #closeWhenIdle(session: ServerHttp2Session, socket: Socket): void {
    const close = (): void => {
      session.close();
      // A client that reads nothing would keep the last frames, and so the connection, waiting.
      socket.setTimeout(FIRST_REQUEST_SECONDS * 1000, () => socket.destroy());
    };
    let timer = setTimeout(close, FIRST_REQUEST_SECONDS * 1000);
    let streams = 0;
    session.on('stream', (stream: ServerHttp2Stream) => {
      if (streams++ === 0) clearTimeout(timer);
      stream.on('close', () => {
        if (--streams > 0 || session.destroyed) return;
        timer = setTimeout(close, this.#parts.config.snapshot.settings.keepAliveTimeout * 1000);
      });
    });
    session.on('close', () => clearTimeout(timer));
  }
}
