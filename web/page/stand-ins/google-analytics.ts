import { callBack, callBackSoon, fieldOf, itemsOf, methods, publish } from './support.ts';

const tracker = methods('get set send');

/** Pages often wait for a hit to be sent before they follow a link or submit a form. */
function ga(...args: unknown[]): void {
  const [first] = args;
  const last = args.at(-1);
  if (typeof first === 'function') callBack(first, tracker);
  else callBack(args.at(-2) === 'hitCallback' ? last : fieldOf(last, 'hitCallback'));
}

/** An entry is an object for Tag Manager, or the arguments of a call of `gtag`. */
function answerEntry(entry: unknown): void {
  const [command, , parameters, receiver] = itemsOf(entry);
  callBackSoon(fieldOf(entry, 'eventCallback') ?? fieldOf(parameters, 'event_callback'));
  if (command === 'get') callBackSoon(receiver);
}

function serveDataLayer(): void {
  const dataLayer = fieldOf(globalThis, 'dataLayer');
  if (!Array.isArray(dataLayer) || fieldOf(dataLayer.push, 'isStandIn')) return;
  // The snippet against flicker hides the whole page until this is called.
  callBack(fieldOf(fieldOf(dataLayer, 'hide'), 'end'));
  const store = dataLayer.push.bind(dataLayer);
  const push = (...entries: unknown[]): number => {
    entries.forEach(answerEntry);
    return store(...entries);
  };
  dataLayer.push = Object.assign(push, { isStandIn: true });
  dataLayer.forEach(answerEntry);
}

/** analytics.js, gtag.js and Tag Manager. */
export default function googleAnalytics(): void {
  const name = String(fieldOf(globalThis, 'GoogleAnalyticsObject') ?? 'ga');
  const queued = itemsOf(fieldOf(fieldOf(globalThis, name), 'q'));
  Object.assign(
    ga,
    methods('create getByName', () => tracker),
    methods('remove'),
  );
  publish({ [name]: Object.assign(ga, { getAll: () => [tracker], loaded: true }) });
  serveDataLayer();
  for (const args of queued) ga(...itemsOf(args));
}
