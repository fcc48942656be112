import type { Writable } from 'node:stream';
import { renderToPipeableStream } from 'react-dom/server';
import { article } from './react-page.ts';

/** Writes the shell at once, and the rest when `released` settles. */
export function render(destination: Writable, released: Promise<void>) {
  let isHeld = true;
  const waiting = released.then(() => {
    isHeld = false;
  });
  const suspend = () => {
    if (isHeld) throw waiting;
  };
  const { pipe } = renderToPipeableStream(article(suspend), {
    bootstrapScripts: ['/client.js'],
    onShellReady: () => pipe(destination),
  });
}
