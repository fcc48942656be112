// Installs and builds, where either is out of date. With --browser it also sees to Chromium.
import { existsSync } from 'node:fs';
import { findChromium } from './chromium.mjs';
import { runOrExit, succeeds } from './run.mjs';
import { isBuildStale, isInstallStale } from './staleness.mjs';

async function ensureChromium() {
  if (await findChromium()) return;
  console.log('The browser tests need Chromium; installing it.');
  const canUseApt = process.getuid?.() === 0 && existsSync('/usr/bin/apt-get');
  if (canUseApt) succeeds('apt-get update && DEBIAN_FRONTEND=noninteractive apt-get install -y chromium');
  if (!(await findChromium())) succeeds('npx playwright-core install chromium');
  if (await findChromium()) return;
  console.error(`Chromium could not be installed. Install it, then run the tests again:
  Debian:  sudo apt-get install chromium
  Fedora:  sudo dnf install chromium
  macOS:   brew install --cask google-chrome
Or set CHROMIUM_PATH to the program of a Chromium or Chrome that you have.`);
  process.exit(1);
}

// Installing runs prepare.mjs, which builds.
if (isInstallStale()) {
  console.log('Installing and building. The first time takes a few minutes where SQLite has to be compiled.');
  runOrExit('npm ci --include=dev --loglevel warn');
}
if (isBuildStale()) runOrExit('npm run --silent build');
if (process.argv.includes('--browser')) await ensureChromium();
