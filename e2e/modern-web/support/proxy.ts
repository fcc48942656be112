import { createHash, X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { proxyAt } from '../../../apps/bench/chromium.ts';
import { openBrowser } from '../../support/browser.ts';
import { authorityOf } from '../../support/inspected.ts';
import { PROJECT_ROOT, startPrivet } from '../../support/privet.ts';
import { resolverRules, siteAuthority, startGateway } from './hosting.ts';

const ACTIONS = `${readFileSync(join(PROJECT_ROOT, 'config/user.action'), 'latin1')}\n{ +https-inspection }\n/\n`;

function keyHashOf(certificate: string) {
  const key = new X509Certificate(certificate).publicKey.export({ type: 'spki', format: 'der' });
  return createHash('sha256').update(key).digest('base64');
}

/** Starts Privet as shipped, with inspection and a list, and a Chromium that trusts it. The sites must be running. */
export async function startProxyAndBrowser() {
  const gateway = await startGateway();
  const privet = await startPrivet({
    shipped: true,
    config: `ca-directory .\ntrusted-cas-file trusted.pem\nblocklist list.txt\nforward / ${gateway.authority}`,
    actions: ACTIONS,
    files: { 'trusted.pem': siteAuthority.cert, 'list.txt': '##.advert\n' },
  });
  // Merely ignoring certificate errors would turn off the cache and service workers.
  const trusted = [siteAuthority.cert, await authorityOf(privet)].map(keyHashOf);
  const { browser } = await openBrowser({
    args: [resolverRules(), `--ignore-certificate-errors-spki-list=${trusted}`],
  });

  async function choose(preset: string, shops: string[]) {
    expect((await privet.api('PUT', '/api/presets/current', { name: preset })).status).toBe(200);
    const text = shops.length > 0 ? `${ACTIONS}{ shop }\n${shops.join('\n')}\n` : ACTIONS;
    const { version } = (await privet.api('GET', '/api/editor/file?f=user')).json;
    const drafts = [{ f: 'user', text, version }];
    expect((await privet.api('PUT', '/api/editor/files', { drafts })).status).toBe(200);
  }

  /** A fresh profile: with no preset, it uses no proxy. */
  async function openProfile(preset: string | undefined, shops: string[]) {
    if (preset) await choose(preset, shops);
    const context = await browser.newContext({ proxy: preset ? proxyAt(privet.port) : undefined });
    context.setDefaultTimeout(20_000);
    return context;
  }

  return { openProfile };
}
