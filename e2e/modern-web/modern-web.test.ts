import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { BrowserContext, Page } from 'playwright-core';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/privet.ts';
import { startChatSite } from './sites/chat.ts';
import { startDownloadSite } from './sites/downloads.ts';
import { startForumSite } from './sites/forum.ts';
import { startMembersSite } from './sites/members.ts';
import { startOfflineApp } from './sites/offline-app.ts';
import { MARKUP, startPinnedSite } from './sites/pinned-scripts.ts';
import { startReactSite } from './sites/react.ts';
import { startTickerSite } from './sites/ticker.ts';
import { digestOf, startUploadSite } from './sites/uploads.ts';
import { startVideoSite } from './sites/video.ts';
import { imagesRequested, showsAdvert } from './support/adverts.ts';
import { forgetRequests, type Site } from './support/hosting.ts';
import { IMAGES } from './support/images.ts';
import { startProxyAndBrowser } from './support/proxy.ts';

const cinema = await startVideoSite();
const files = await startDownloadSite();
const members = await startMembersSite();
const forum = await startForumSite();
const reactSites = { 18: await startReactSite(18), 19: await startReactSite(19) };
const bank = await startPinnedSite();
const notes = await startOfflineApp();
const albums = await startUploadSite();
const chat = await startChatSite();
const scores = await startTickerSite();
const { openProfile } = await startProxyAndBrowser();

const EVERY_IMAGE = Object.keys(IMAGES);
const STAND_IN = 'https://config.privoxy.org/send-banner?type=';
const LOGIN_HOSTS = [members.host, members.provider.host, forum.host];

describe.each([
  ['no proxy', { preset: undefined, images: EVERY_IMAGE, shops: [] }],
  ['Cautious', { preset: 'Cautious', images: EVERY_IMAGE, shops: [] }],
  ['Medium', { preset: 'Medium', images: ['photograph'], shops: [] }],
  ['Advanced', { preset: 'Advanced', images: ['photograph'], shops: LOGIN_HOSTS }],
])('%s', (_name, { preset, images, shops }) => {
  let profile: BrowserContext;
  let page: Page;

  beforeAll(async () => {
    profile = await openProfile(preset, shops);
    page = await profile.newPage();
    return () => profile.close();
  });

  beforeEach(({ onTestFailed }) => {
    forgetRequests();
    // A navigation that hangs would fail the next tests too.
    onTestFailed(async () => {
      await page.close();
      page = await profile.newPage();
    });
  });

  async function expectAdvertsHandled({ requested }: Site) {
    expect(await imagesRequested(page, requested), 'the images that the site was asked for').toEqual(images);
    await expect.poll(() => showsAdvert(page), { message: 'whether .advert shows' }).toBe(!preset);
  }

  test('a video seeks by asking for the middle of its file', async () => {
    expect(await cinema.seekToMiddle(page)).toEqual({ position: 30, statusOfMiddle: 206 });
    await expect.poll(() => cinema.colourShown(page)).toBe('green');
    await expectAdvertsHandled(cinema);
  });

  test('cut downloads resume, by ETag and by Last-Modified', async () => {
    const resumed = { answers: ['200 from the start', '206 from the middle'], isExact: true };
    expect(await files.downloadAcrossCut(page)).toEqual({ 'tagged.bin': resumed, 'dated.bin': resumed });
    await expectAdvertsHandled(files);
  });

  test.each([
    ['query', 'GET'],
    ['form_post', 'POST'],
  ])('an OpenID Connect login at another site comes back by %s', async (mode, method) => {
    expect(await members.signIn(page, mode, 'ada')).toEqual({
      greeting: 'Signed in as ada',
      url: `${members.url}/account`,
      callback: { method, issuer: members.provider.url },
    });
    await expectAdvertsHandled(members);
    await expectAdvertsHandled(members.provider);
  });

  test('a form passes the checks of Origin, Referer and token, but not from another site', async () => {
    expect(await forum.post(page, forum, 'Hello')).toBe('Posted: Hello');
    expect(await forum.post(page, forum.stranger, 'Hello')).toBe('Refused: wrong Origin');
    await expectAdvertsHandled(forum);
  });

  test.each([18, 19] as const)('a page of React %i streams, hydrates its document and redraws it', async (version) => {
    const site = reactSites[version];
    await site.openShell(page);
    await page.getByText('The shell is live').waitFor();
    expect(await page.getByText('Loading').isVisible()).toBe(true);
    await expectAdvertsHandled(site);

    site.sendRest();
    await page.getByText('The rest is live').waitFor();
    await expectAdvertsHandled(site);

    await site.redraw(page);
    await page.getByText('The next page is live').waitFor();
    await expect.poll(() => showsAdvert(page)).toBe(!preset);
    expect(await site.report(page)).toEqual({ version, errors: [] });
  });

  test.each([
    ['hash', 'header'],
    ['hash', 'meta'],
    ['nonce', 'header'],
    ['nonce', 'meta'],
  ])('scripts pinned by integrity and %s run under a strict policy in a %s', async (pin, delivery) => {
    expect(await bank.runScripts(page, pin, delivery)).toEqual({ external: MARKUP, inline: MARKUP, loaded: MARKUP });
    await expectAdvertsHandled(bank);
    // Privet does not widen the policy for the images that stand in for banners and web bugs. Nothing else may break it.
    const refused = images === EVERY_IMAGE ? [] : ['auto', 'auto', 'blank'].map((type) => `img-src ${STAND_IN}${type}`);
    await expect.poll(async () => (await bank.violations(page))?.toSorted()).toEqual(refused);
  });

  test('a service worker serves the page from the site, and then from its cache', async () => {
    await notes.install(page);
    expect(await notes.open(page)).toEqual({ heading: 'Edition 2', isFromWorker: true });
    await expectAdvertsHandled(notes);
    await notes.untilCached(page);
    expect(await notes.open(page)).toEqual({ heading: 'Edition 2', isFromWorker: true });
    await expectAdvertsHandled(notes);
  });

  test('an upload arrives whole', async () => {
    const content = Buffer.concat([Buffer.from(MARKUP), randomBytes(4_000_000)]);
    const path = join(scratchFolder(), 'holiday.html');
    writeFileSync(path, content);
    expect(await albums.upload(page, path)).toBe(`holiday.html ${digestOf(content)}`);
    await expectAdvertsHandled(albums);
  });

  test('a WebSocket to another site carries messages both ways', async () => {
    const messages = ['Grüße', MARKUP, randomBytes(100_000).toString('hex')];
    expect(await chat.echo(page, messages)).toEqual({ echoes: messages, protocol: 'chat', code: 1000 });
    await expectAdvertsHandled(chat);
  });

  test('each event of a stream shows before the next is sent', async () => {
    await page.goto(scores.url);
    const shown = expect.poll(() => scores.shown(page));
    await shown.toEqual(['open']);
    scores.send('1:0');
    await shown.toEqual(['open', '1:0']);
    scores.send(MARKUP);
    await shown.toEqual(['open', '1:0', MARKUP]);
    scores.end();
    await shown.toEqual(['open', '1:0', MARKUP, 'ended']);
    await expectAdvertsHandled(scores);
  });
});
