// How the benchmark and the tests start Chromium: with little else to do, and no way off this machine.

const DISABLED_FEATURES = [
  // Chromium would load these parts of its own window at each start, which takes a second.
  'InitialWebUI',
  'PreloadTopChromeWebUI',
  'WebUIOmniboxAimPopup',
  'WebUIOmniboxFullPopup',
  'WebUIOmniboxPopup',
  'WebUIReloadButton',
  // Playwright switches these off, but this list replaces its own.
  'AimEnabled',
  'AvoidCorsURLLoaderRestartOnRedirect',
  'AvoidUnnecessaryBeforeUnloadCheckSync',
  'DestroyProfileOnBrowserClose',
  'HttpsFirstBalancedModeAutoEnable',
  'HttpsUpgrades',
  'LensOverlay',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'PaintHolding',
  'PreconnectToSearch',
  'ThirdPartyStoragePartitioning',
];

export const CHROMIUM_ARGUMENTS = [
  '--disable-quic',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE 127.0.0.2, EXCLUDE localhost',
  `--disable-features=${DISABLED_FEATURES.join()}`,
];

/** Chromium sends its autofill look-ups through a page's proxy. Sent directly, they fail at its resolver rules. */
const BYPASS = '<-loopback>,*.googleapis.com';

/** Playwright's setting that sends all of a context's traffic through a proxy, loopback included. */
export function proxyAt(port: number | undefined): { server: string; bypass: string } | undefined {
  return port === undefined ? undefined : { server: `http://127.0.0.1:${port}`, bypass: BYPASS };
}
