import type { Arrival } from '../../shared/api/devices.ts';
import { RecentMap } from '../../shared/recent-map.ts';

const MAX_ARRIVALS = 20;
const KEPT_MILLISECONDS = 1_800_000;

type Progress = Omit<Arrival, 'device' | 'isInspected'>;

/** How far each client has come that opened the page for phones. */
export class Arrivals {
  readonly #byAddress = new RecentMap<string, { readonly arrival: Progress; readonly time: number }>(MAX_ARRIVALS);

  /** The page tests again each time that it is opened, so what held before no longer counts. */
  noteOpening(address: string, system: string | undefined): void {
    const arrival = { address, system, usesProxy: false, trustsAuthority: false };
    this.#byAddress.set(address, { arrival, time: Date.now() });
  }

  noteProof(address: string, isOverTls: boolean): void {
    const arrival = this.#byAddress.get(address)?.arrival;
    if (!arrival) return;
    arrival.usesProxy = true;
    arrival.trustsAuthority ||= isOverTls;
  }

  /** Newest first. */
  list(): Progress[] {
    const recent = [...this.#byAddress.values()].filter(({ time }) => time > Date.now() - KEPT_MILLISECONDS);
    return recent.map(({ arrival }) => arrival).reverse();
  }
}
