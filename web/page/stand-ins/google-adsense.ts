import { callBackSoon, fieldOf, itemsOf, publish, serveQueue } from './support.ts';

/** Checks for blockers look for the marks and the frame that the library gives each place for an ad. */
function fillPlaces(): void {
  for (const place of document.querySelectorAll('ins.adsbygoogle:not([data-adsbygoogle-status])')) {
    const frame = document.createElement('iframe');
    frame.id = `aswift_${document.querySelectorAll('iframe[id^="aswift_"]').length}`;
    frame.style.cssText = 'width:1px;height:1px;border:0';
    place.setAttribute('data-adsbygoogle-status', 'done');
    place.append(frame);
  }
}

function handleRequest(request: unknown): void {
  fillPlaces();
  // Games wait for these before they go on.
  callBackSoon(fieldOf(request, 'onReady'));
  callBackSoon(fieldOf(request, 'adBreakDone'), { breakStatus: 'noAdPreloaded' });
}

export default function googleAdsense(): void {
  const queue = itemsOf(fieldOf(globalThis, 'adsbygoogle'));
  publish({ adsbygoogle: Object.assign(queue, { loaded: true }) });
  serveQueue(queue, handleRequest);
  if (document.readyState === 'loading') document.addEventListener('DOMContentLoaded', fillPlaces);
  fillPlaces();
}
