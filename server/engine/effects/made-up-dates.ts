import { RecentMap } from '../../../shared/recent-map.ts';

interface Dates {
  /** As the site wrote it. */
  readonly real: string;
  /** The newest comes last. */
  readonly madeUp: readonly string[];
}

const MAX_FILES = 10_000;
const MAX_DATES_A_FILE = 8;

/** The dates that clients were given in place of a file's own. A forgotten one only costs a download from the start. */
export class MadeUpDates {
  readonly #files = new RecentMap<string, Dates>(MAX_FILES);

  /** When the file changes, the dates that stood for its earlier version are forgotten. */
  add(visit: string, real: string, date: string): void {
    const known = this.#files.get(visit);
    const earlier = known?.real === real ? known.madeUp.filter((each) => each !== date) : [];
    this.#files.set(visit, { real, madeUp: [...earlier, date].slice(-MAX_DATES_A_FILE) });
  }

  realFor(visit: string, date: string): string | undefined {
    const known = this.#files.get(visit);
    return known?.madeUp.includes(date) ? known.real : undefined;
  }

  /** The date by which the client knows this version: the one that it names, or else the last that it was given. */
  knownAs(visit: string, real: string, named: string | undefined): string | undefined {
    const known = this.#files.get(visit);
    if (known?.real !== real) return undefined;
    return known.madeUp.find((date) => date === named) ?? known.madeUp.at(-1);
  }
}
