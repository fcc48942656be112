import { Counter, collectDefaultMetrics, Gauge, Registry } from 'prom-client';
import type { Counters } from '../activity/counters.ts';
import type { LiveConfig } from '../config/live-config.ts';
import type { FilteringSwitch } from '../engine/exchange/filtering-switch.ts';
import type { Health } from '../listen/health.ts';

export interface MetricSources {
  readonly counters: Counters;
  readonly config: Pick<LiveConfig, 'snapshot'>;
  readonly health: Health;
  readonly filtering: FilteringSwitch;
  readonly version: string;
}

/** Every value is read when it is scraped, so requests pay nothing for it. No label holds what a client sent. */
export function createRegistry({ counters, config, health, filtering, version }: MetricSources): Registry {
  const registry = new Registry();
  const registers = [registry];
  const gauge = (name: string, help: string, read: () => number | boolean): Gauge =>
    new Gauge({
      name,
      help,
      registers,
      collect(): void {
        this.set(Number(read()));
      },
    });
  const counter = (name: string, help: string, read: () => number): Counter =>
    new Counter({
      name,
      help,
      registers,
      collect(): void {
        this.reset();
        this.inc(read());
      },
    });

  new Counter({
    name: 'privet_requests_total',
    help: 'Finished requests and tunnels.',
    labelNames: ['verdict'],
    registers,
    collect(): void {
      this.reset();
      for (const [verdict, count] of Object.entries(counters.byVerdict)) this.inc({ verdict }, count);
    },
  });
  counter('privet_sent_bytes_total', 'Bytes of bodies and tunnels sent to clients.', () => counters.bytesSent);
  counter('privet_refused_connections_total', 'Connections not admitted.', () => counters.refusedConnections);
  gauge('privet_open_connections', 'Connections from clients and balancers.', () => counters.openConnections);
  gauge('privet_filtering_enabled', '1 while filtering is switched on.', () => filtering.isOn);
  gauge('privet_files_rejected', '1 while the files on disk have an error.', () => health.areFilesRejected);
  gauge(
    'privet_files_loaded_timestamp_seconds',
    'When the rules in force were loaded.',
    () => config.snapshot.loadedAt.getTime() / 1000,
  );
  new Gauge({ name: 'privet_build_info', help: 'Always 1.', labelNames: ['version'], registers }).set({ version }, 1);
  collectDefaultMetrics({ register: registry });
  return registry;
}
