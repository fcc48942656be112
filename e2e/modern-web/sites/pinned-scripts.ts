import { createHash } from 'node:crypto';
import type { Page } from 'playwright-core';
import { startSite } from '../support/hosting.ts';
import { sendPage, sendScript } from '../support/responses.ts';

export const MARKUP = '<img alt="" height="60" width="468" src="/sponsors/a.gif"><marquee>News</marquee>';
const NONCE = 'bm90IHJhbmRvbSBoZXJl';

/** Holds all that the presets' filters look for, and notes that it ran. */
const scriptCalled = (name: string) => `
document.cookie="a=1";
window.cameFrom = document.referrer;
window.moveTo(0, 0);
window.ran = { ...window.ran, ${name}: '${MARKUP}' };
`;
const hashOf = (code: string) => `sha256-${createHash('sha256').update(code).digest('base64')}`;

const FILES = { external: scriptCalled('external'), loaded: scriptCalled('loaded') };
const INLINE = `${scriptCalled('inline')}
const policy = trustedTypes.createPolicy('loader', { createScriptURL: (url) => url });
const script = document.createElement('script');
script.integrity = '${hashOf(FILES.loaded)}';
script.src = policy.createScriptURL('/assets/loaded');
document.head.append(script);
`;

const TRUSTED_TYPES = "require-trusted-types-for 'script'; trusted-types loader";
const PINS = {
  hash: { attribute: '', policy: `script-src 'self' '${hashOf(INLINE)}'` },
  nonce: { attribute: ` nonce="${NONCE}"`, policy: `script-src 'nonce-${NONCE}' 'strict-dynamic'; ${TRUSTED_TYPES}` },
};

/** What the page has noted. */
declare const window: { ran?: Record<string, string>; violations?: string[] };

export async function startPinnedSite() {
  const site = await startSite('www.bank.test', ({ url = '' }, response) => {
    if (url === '/external.js') return sendScript(response, FILES.external);
    if (url === '/assets/loaded') return sendScript(response, FILES.loaded);
    const { attribute, policy } = url.startsWith('/hash/') ? PINS.hash : PINS.nonce;
    const strict = `default-src 'none'; img-src 'self'; base-uri 'none'; ${policy}`;
    const delivery = url.endsWith('/meta')
      ? { head: `<meta http-equiv="Content-Security-Policy" content="${strict}">` }
      : { headers: { 'Content-Security-Policy': strict } };
    const external = `<script${attribute} src="/external.js" integrity="${hashOf(FILES.external)}"></script>`;
    sendPage(response, `${external}<script${attribute}>${INLINE}</script>`, delivery);
  });

  async function runScripts(page: Page, pin: string, delivery: string) {
    await page.addInitScript(() => {
      if (window.violations) return;
      window.violations = [];
      addEventListener('securitypolicyviolation', ({ effectiveDirective, blockedURI }) =>
        window.violations?.push(`${effectiveDirective} ${blockedURI}`),
      );
    });
    await page.goto(`${site.url}/${pin}/${delivery}`);
    return page.evaluate(() => window.ran);
  }

  return { ...site, runScripts, violations: (page: Page) => page.evaluate(() => window.violations) };
}
