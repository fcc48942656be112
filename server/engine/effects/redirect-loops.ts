import { RecentMap } from '../../../shared/recent-map.ts';

const MAX_REMEMBERED = 2000;
/** Long enough for a round of redirects over several slow sites. */
const BOUNCE_MILLISECONDS = 10_000;
const REPEAT_MILLISECONDS = 1000;
/** Browsers give up after 20 redirects, and a round takes two or more. */
const MAX_REPEATS = 4;

/** Notices a site that insists on its click identifiers, so that Privet and it do not send a client to and fro. */
export class RedirectLoops {
  readonly #bounces = new RecentMap<string, number>(MAX_REMEMBERED);
  readonly #repeats = new RecentMap<string, { at: number; count: number }>(MAX_REMEMBERED);

  /** The site answered this URL with a redirect. */
  noteBounce(visit: string, now: number): void {
    this.#bounces.set(visit, now);
  }

  /** The client has just been sent away from this URL, so sending it there again would close a circle. */
  hasBounced(visit: string, now: number): boolean {
    const at = this.#bounces.get(visit);
    return at !== undefined && now - at < BOUNCE_MILLISECONDS;
  }

  /** Counts a request. A redirect in the browser's cache shows only as one URL that comes again and again. */
  keepsComing(visit: string, now: number): boolean {
    const last = this.#repeats.get(visit);
    const count = last && now - last.at < REPEAT_MILLISECONDS ? last.count + 1 : 1;
    this.#repeats.set(visit, { at: now, count });
    return count > MAX_REPEATS;
  }
}
