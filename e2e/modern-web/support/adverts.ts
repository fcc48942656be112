import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Page } from 'playwright-core';
import { IMAGES } from './images.ts';

const ONE_PIXEL = Buffer.from('R0lGODlhAQABAIAAAAAAAP///ywAAAAAAQABAAACAUQAOw==', 'base64');

const tags = Object.values(IMAGES).map(
  ({ src, width, height }) => `<img alt="" src="${src}" width="${width}" height="${height}">`,
);
export const ADVERTS = `<p class="advert">Buy now</p>${tags.join('')}`;

export function answerImage({ url }: IncomingMessage, response: ServerResponse) {
  if (!Object.values(IMAGES).some(({ src }) => src === url)) return false;
  response.writeHead(200, { 'Content-Type': 'image/gif', 'Cache-Control': 'no-store' }).end(ONE_PIXEL);
  return true;
}

/** Undefined where the page has no advert at all. */
export function showsAdvert(page: Page) {
  return page.evaluate(() => {
    const adverts = [...document.querySelectorAll('.advert')];
    return adverts.length > 0 ? adverts.some((advert) => advert.checkVisibility()) : undefined;
  });
}

/** Which of the images a site was asked for, once the page has stopped loading them. */
export async function imagesRequested(page: Page, requested: string[]) {
  await page.waitForFunction((count) => document.images.length >= count, Object.keys(IMAGES).length);
  await page.evaluate(() => Promise.allSettled([...document.images].map((image) => image.decode())).then(() => {}));
  return Object.entries(IMAGES)
    .filter(([, { src }]) => requested.includes(src))
    .map(([name]) => name);
}
