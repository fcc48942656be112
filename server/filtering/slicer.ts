import { RecentMap } from '../../shared/recent-map.ts';
import { withinFairSlice } from './slice.ts';

export interface Piece<Result> {
  /** Pieces of one kind are expected to take about as long. */
  readonly kind: string;
  /** May run more than once. */
  readonly work: () => Result;
}

/** In milliseconds. */
interface Slices {
  readonly usual: number;
  /** After an overrun its like get this much shorter slice, so that many of them at once still hold nobody up. */
  readonly suspect: number;
}

/** Setting a time limit costs as much as a small page, so pieces that start within this part of a slice share it. */
const SHARED_PART = 0.2;
const SUSPECT_FOR_MILLISECONDS = 2000;
const MAX_SUSPECTS = 1000;

function attempt<Result>({ work }: Piece<Result>): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** Runs pieces of work in turn, and stops each that takes more than its slice. */
export class Slicer<Result> {
  readonly #slices: Slices;
  /** When each kind that overran lately is trusted again. */
  readonly #suspectUntil = new RecentMap<string, number>(MAX_SUSPECTS);

  constructor(slices: Slices) {
    this.#slices = slices;
  }

  /** A result for each piece; undefined where it threw or was stopped. */
  run(pieces: readonly Piece<Result>[]): (Result | undefined)[] {
    const results: (Result | undefined)[] = [];
    for (let piece = pieces[0]; piece; piece = pieces[results.length]) {
      if (this.#isSuspect(piece)) results.push(this.#runSuspect(piece));
      else this.#fillSlice(pieces, results);
    }
    return results;
  }

  #runSuspect(piece: Piece<Result>): Result | undefined {
    return withinFairSlice(this.#slices.suspect, () => attempt(piece));
  }

  /** The work can be stopped between any two steps, so all progress is in `results`. */
  #fillSlice(pieces: readonly Piece<Result>[], results: (Result | undefined)[]): void {
    const first = results.length;
    let running = -1;
    withinFairSlice(this.#slices.usual, () => {
      const sharingEnds = performance.now() + this.#slices.usual * SHARED_PART;
      do {
        const piece = pieces[results.length];
        if (!piece || this.#isSuspect(piece)) break;
        running = results.length;
        results.push(attempt(piece));
      } while (performance.now() < sharingEnds);
      // Anything but undefined, which would mean that it was stopped.
      return true;
    });
    const stopped = running === results.length ? pieces[running] : undefined;
    if (!stopped) return;
    this.#suspectUntil.set(stopped.kind, Date.now() + SUSPECT_FOR_MILLISECONDS);
    // One that had only the rest of a slice gets another try, as a suspect.
    if (running === first) results.push(undefined);
  }

  #isSuspect({ kind }: Piece<Result>): boolean {
    return Date.now() < (this.#suspectUntil.get(kind) ?? 0);
  }
}
