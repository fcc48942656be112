import { AxeBuilder } from '@axe-core/playwright';
import type { Page } from 'playwright-core';
import { expect } from 'vitest';
import { type BrowserOptions, type Browsing, openBrowser } from './browser.ts';
import type { Privet } from './privet.ts';

/** Chromium reports every answer of 400 and above, also those that the app expects and explains. */
const REFUSED_API_CALL = /^Failed to load resource: the server responded with a status of .* \S+\/api\//;
/** The app's test of the proxy and the certificate, for which a failure is an answer. */
const BROWSER_TEST = /^Failed to load resource: .* https?:\/\/p\.p\/t\?/;
/** Chromium's note that it did not ask about a draft, on leaving a page that was not yet touched. */
const UNASKED_ON_LEAVING = /^Blocked attempt to show a 'beforeunload' confirmation/;

/** Collects the page's uncaught exceptions and console errors, among which are violations of its policy. */
function watchProblems(page: Page): string[] {
  const problems: string[] = [];
  page.on('pageerror', (error) => problems.push(String(error)));
  page.on('console', (message) => {
    const text = `${message.text()} ${message.location().url}`;
    const isExpected = [REFUSED_API_CALL, BROWSER_TEST, UNASKED_ON_LEAVING].some((pattern) => pattern.test(text));
    if (message.type() === 'error' && !isExpected) problems.push(text);
  });
  return problems;
}

/** What axe finds serious or critical on the page as it stands, a line for each element. */
export async function accessibilityFaults(page: Page): Promise<string[]> {
  // Half-faded text would count as low contrast.
  await page.waitForFunction(() =>
    document.getAnimations().every((each) => each.playState !== 'running' || !(each instanceof CSSTransition)),
  );
  const { violations } = await new AxeBuilder({ page }).options({ preload: false }).setLegacyMode().analyze();
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html}\n${failureSummary}`));
}

type AppOptions = { via?: 'direct' | 'proxy' } & BrowserOptions;

export interface App extends Browsing {
  /** Fails on a serious finding of axe, and on any console error or policy violation since the last call. */
  expectClean(): Promise<void>;
}

/** A browser for the admin pages, which it reaches directly or through the proxy at config.privoxy.org. */
export async function openApp(privet: Privet, { via = 'direct', ...options }: AppOptions = {}): Promise<App> {
  const baseURL = via === 'proxy' ? 'http://config.privoxy.org' : privet.url;
  const proxyPort = via === 'proxy' ? privet.port : undefined;
  const opened = await openBrowser({ baseURL, proxyPort, reducedMotion: 'reduce', ...options });
  const problems = watchProblems(opened.page);
  return {
    ...opened,
    async expectClean() {
      expect(await accessibilityFaults(opened.page)).toEqual([]);
      expect(problems.splice(0)).toEqual([]);
    },
  };
}
