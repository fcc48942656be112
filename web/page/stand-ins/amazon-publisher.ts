import { callBackSoon, globalObject, itemsOf, methods, serveQueue } from './support.ts';

/** Amazon's `apstag`. Every auction ends without a bid. */
export default function amazonPublisher(): void {
  const apstag = globalObject('apstag');
  const queue = itemsOf(apstag._Q);
  const fetchBids = (_request: unknown, done: unknown): void => callBackSoon(done, []);
  Object.assign(apstag, methods('setDisplayBids renderImp debug dpa rpa upa'), {
    _Q: queue,
    init: (_settings: unknown, done: unknown) => callBackSoon(done),
    fetchBids,
    targetingKeys: () => [],
  });
  serveQueue(queue, (command) => {
    const [letter, args] = itemsOf(command);
    const [request, done] = itemsOf(args);
    if (letter === 'f') fetchBids(request, done);
  });
}
