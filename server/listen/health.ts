import { createServer, type Server } from 'node:http';
import { hasErrors } from '../../shared/syntax/diagnostics.ts';
import type { LiveConfig } from '../config/live-config.ts';

export const HEALTH_PATH = '/health';
const PROBE_MILLISECONDS = 5000;

interface HealthReport {
  readonly statusCode: 200 | 503;
  readonly body: { readonly status: 'ok' | 'draining'; readonly files: 'loaded' | 'rejected' };
}

/** Whether this instance should be sent clients. */
export class Health {
  readonly #config: LiveConfig;
  isDraining = false;

  constructor(config: LiveConfig) {
    this.#config = config;
  }

  get areFilesRejected(): boolean {
    return hasErrors(this.#config.diagnostics);
  }

  /** Rejected files are no failure: instances share them, so one typing error would take all out of service. */
  report(): HealthReport {
    const files = this.areFilesRejected ? 'rejected' : 'loaded';
    if (this.isDraining) return { statusCode: 503, body: { status: 'draining', files } };
    return { statusCode: 200, body: { status: 'ok', files } };
  }
}

/** For a balancer's connections that name no client. They get the health report, and have no way to anything else. */
export function createProbeServer(health: Health): Server {
  const server = createServer({ requireHostHeader: false }, ({ url = '' }, outgoing) => {
    const refusal = {
      statusCode: 403,
      body: { message: `A connection with no client may ask for ${HEALTH_PATH} only.` },
    };
    const { statusCode, body } = url.split('?')[0] === HEALTH_PATH ? health.report() : refusal;
    outgoing.statusCode = statusCode;
    outgoing.setHeader('Content-Type', 'application/json').setHeader('Connection', 'close').end(JSON.stringify(body));
  });
  return server.setTimeout(PROBE_MILLISECONDS);
}
