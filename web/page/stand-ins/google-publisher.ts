import { Listeners } from './listeners.ts';
import { callBack, fieldOf, globalObject, itemsOf, methods, returnThis, serveQueue } from './support.ts';

/** The library keeps what a page tells it, and pages read that back. */
function withTargeting(): object {
  const targeting = new Map<unknown, unknown[]>();
  return {
    getTargeting: (key: unknown) => targeting.get(key) ?? [],
    getTargetingKeys: () => [...targeting.keys()],
    getTargetingMap: () => Object.fromEntries(targeting),
    setTargeting(key: unknown, value: unknown) {
      targeting.set(key, [value].flat());
      return this;
    },
    clearTargeting(key: unknown) {
      if (key === undefined) targeting.clear();
      targeting.delete(key);
      return this;
    },
  };
}

function makeSlot(path: unknown, elementId: unknown): object {
  const chained = `addService clearCategoryExclusions defineSizeMapping display set setCategoryExclusion setClickUrl
    setCollapseEmptyDiv setConfig setForceSafeFrame setSafeFrameConfig updateTargetingFromMap`;
  return {
    ...withTargeting(),
    ...methods(chained, returnThis),
    ...methods('getAttributeKeys getCategoryExclusions getSizes', () => []),
    ...methods('get getResponseInformation', () => null),
    ...methods('getSlotElementId getDomId', () => elementId ?? ''),
    getSlotId: returnThis,
    getAdUnitPath: () => path,
    getConfig: () => ({}),
  };
}

function makeService(slots: ReadonlySet<object>): Listeners {
  const chained = `clear clearCategoryExclusions clearTagForChildDirectedTreatment collapseEmptyDivs disableInitialLoad
    display enableAsyncRendering enableLazyLoad enableSingleRequest enableSyncRendering enableVideoAds refresh set
    setCategoryExclusion setCentering setContent setCookieOptions setForceSafeFrame setLocation setPrivacySettings
    setPublisherProvidedId setRefreshUnfilledSlots setRequestNonPersonalizedAds setSafeFrameConfig
    setTagForChildDirectedTreatment setTagForUnderAgeOfConsent setVideoContent updateCorrelator`;
  return Object.assign(new Listeners(), withTargeting(), methods(chained, returnThis), {
    ...methods('definePassback defineOutOfPagePassback', (path) => makeSlot(path, '')),
    get: () => null,
    getAttributeKeys: () => [],
    getSlots: () => [...slots],
    isInitialLoadDisabled: () => false,
  });
}

/** Google Publisher Tag. Each slot that is displayed ends up empty. */
export default function googlePublisher(): void {
  const googletag = globalObject('googletag');
  const queue = itemsOf(googletag.cmd);
  const slots = new Set<object>();
  const service = makeService(slots);
  const define = (path: unknown, ...rest: unknown[]): object => {
    const slot = makeSlot(
      path,
      rest.find((argument) => typeof argument === 'string'),
    );
    slots.add(slot);
    return slot;
  };
  const display = (wanted: unknown): void => {
    const id = fieldOf(wanted, 'id') ?? wanted;
    const slot = [...slots].find((each) => each === wanted || Object(each).getSlotElementId() === id);
    if (slot) setTimeout(() => service.emit('slotRenderEnded', { slot, isEmpty: true, size: null }));
  };
  Object.assign(googletag, {
    ...methods('disablePublisherConsole enableServices openConsole setAdIframeTitle setConfig'),
    ...methods('pubads companionAds content', () => service),
    ...methods('defineSlot defineOutOfPageSlot defineUnit', define),
    apiReady: true,
    pubadsReady: true,
    cmd: queue,
    display,
    enums: { OutOfPageFormat: {}, TrafficSource: {} },
    getConfig: () => ({}),
    getVersion: () => '',
    sizeMapping: () => ({ addSize: returnThis, build: () => [] }),
    destroySlots(some: unknown): boolean {
      for (const slot of some ? itemsOf(some) : [...slots]) slots.delete(Object(slot));
      return true;
    },
  });
  serveQueue(queue, (command) => callBack(command));
}
