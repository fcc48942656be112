import { RecentMap } from '../../../shared/recent-map.ts';
import type { Settings } from '../../../shared/syntax/settings.ts';

const MAX_CLIENTS = 10_000;

/** The client-specific tags that each client has switched on, with the time at which each ends. */
export class ClientTags {
  readonly #byClient = new RecentMap<string, Map<string, number>>(MAX_CLIENTS);

  /** Only tags that the settings still define. */
  activeFor(client: string, settings: Settings): string[] {
    const tags = this.#byClient.get(client);
    if (!tags) return [];
    const now = Date.now();
    return [...tags].filter(([tag, end]) => end > now && settings.clientTags.has(tag)).map(([tag]) => tag);
  }

  /** Infinity for a tag that is on for good; undefined for one that is off. */
  secondsLeft(client: string, tag: string): number | undefined {
    const left = (this.#byClient.get(client)?.get(tag) ?? 0) - Date.now();
    return left > 0 ? Math.ceil(left / 1000) : undefined;
  }

  enable(client: string, tag: string, seconds: number): void {
    const tags = this.#byClient.get(client) ?? new Map<string, number>();
    this.#byClient.set(client, tags.set(tag, Date.now() + seconds * 1000));
  }

  disable(client: string, tag: string): void {
    this.#byClient.get(client)?.delete(tag);
  }
}
