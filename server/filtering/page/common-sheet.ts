import { createHash } from 'node:crypto';
import { RecentMap } from '../../../shared/recent-map.ts';
import { pageProgram } from './program.ts';

/** On every site, Privet answers these paths itself. */
export const COMMON_SHEET_PATH = /^\/\.privet\/hiding-[\da-f]{16}\.(js|css)$/;

/** Devices with lists of their own have different ones. */
const KEPT_SHEETS = 4;

/** The many hiding rules that are the same for all sites. Pages load them as a file, which browsers keep. */
export class CommonSheet {
  static readonly #recent = new RecentMap<string, CommonSheet>(KEPT_SHEETS);

  /** Without its extension. It changes with the rules. */
  readonly path: string;
  readonly css: string;
  /** Adopts the rules. */
  readonly script: Buffer;

  private constructor(css: string) {
    this.css = css;
    this.script = Buffer.from(pageProgram([{ module: 'hide', args: [css] }]));
    this.path = `/.privet/hiding-${createHash('sha256').update(this.script).digest('hex').slice(0, 16)}`;
  }

  static of(css: string): CommonSheet {
    const sheet = CommonSheet.#recent.get(css) ?? new CommonSheet(css);
    CommonSheet.#recent.set(css, sheet);
    return sheet;
  }
}
