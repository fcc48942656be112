import type { Transform } from 'node:stream';
import { causeOf } from '../../base/system-error.ts';
import { Damaged } from './source.ts';

/** One of zlib's streams, driven piece by piece. It makes no more output than is being read, however much it could. */
export class Codec<Stream extends Transform> {
  readonly stream: Stream;
  #wake: (() => void) | undefined;

  constructor(stream: Stream) {
    this.stream = stream;
    const wake = (): void => this.#wake?.();
    stream.on('readable', wake).on('error', wake).on('end', wake);
  }

  /** All the output that this piece gives. Throws Damaged. */
  write(piece: Buffer): AsyncGenerator<Buffer> {
    let isTaken = false;
    this.stream.write(piece, () => {
      isTaken = true;
      this.#wake?.();
    });
    return this.#readUntil(() => isTaken);
  }

  /** The rest of the output. Throws Damaged. */
  end(): AsyncGenerator<Buffer> {
    this.stream.end();
    return this.#readUntil(() => this.stream.readableEnded);
  }

  async *#readUntil(isOver: () => boolean): AsyncGenerator<Buffer> {
    for (;;) {
      const output: Buffer | null = this.stream.read();
      if (output) yield output;
      else if (this.stream.errored) throw new Damaged(causeOf(this.stream.errored));
      else if (isOver()) return;
      else await this.#change();
    }
  }

  #change(): Promise<void> {
    return new Promise((resolve) => {
      this.#wake = resolve;
    });
  }
}
