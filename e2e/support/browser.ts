import { type Browser, type BrowserContext, type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import { onTestFinished, TestRunner } from 'vitest';
import { CHROMIUM_ARGUMENTS, proxyAt } from '../../apps/bench/chromium.ts';
import { findChromium } from '../../scripts/chromium.mjs';
import { onCleanup } from './cleanup.ts';

let usualBrowser: Promise<Browser> | undefined;

export type BrowserOptions = {
  proxyPort?: number;
  env?: Record<string, string>;
  args?: string[];
} & BrowserContextOptions;

export interface Browsing {
  browser: Browser;
  context: BrowserContext;
  page: Page;
}

async function launch(env: Record<string, string> = {}, args: string[] = []): Promise<Browser> {
  const browser = await chromium.launch({
    executablePath: await findChromium(),
    args: [...CHROMIUM_ARGUMENTS, ...args],
    env: { ...process.env, ...env },
  });
  onCleanup(() => browser.close());
  return browser;
}

/** The tests of a file share one Chromium, unless they need it started in their own way. */
function browserFor({ env, args }: BrowserOptions): Promise<Browser> {
  if (env || args) return launch(env, args);
  usualBrowser ??= launch();
  onCleanup(() => {
    usualBrowser = undefined;
  });
  return usualBrowser;
}

/**
 * Opens a page in a fresh profile, which a test closes at its end. With `proxyPort`, all its traffic goes through that
 * proxy, loopback included. The proxy is set for the context only, so that the browser's own requests never reach it.
 */
export async function openBrowser({ proxyPort, env, args, ...options }: BrowserOptions = {}): Promise<Browsing> {
  const browser = await browserFor({ env, args });
  const proxy = proxyAt(proxyPort);
  const context = await browser.newContext({ proxy, ...options });
  if (TestRunner.getCurrentTest()) onTestFinished(() => context.close());
  context.setDefaultTimeout(30_000);
  return { browser, context, page: await context.newPage() };
}
