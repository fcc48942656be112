import { methods, publish } from './support.ts';

export default function chartbeat(): void {
  publish({ pSUPERFLY: methods('activity virtualPage') });
  // Pages hide their headlines until Chartbeat has chosen among them.
  for (const style of document.querySelectorAll('style[id^="chartbeat-flicker-control"]')) style.remove();
}
