import type { Page } from 'playwright-core';
import { makeFilm } from '../support/film.ts';
import { startSite } from '../support/hosting.ts';
import { sendPage, startFile } from '../support/responses.ts';

const OPENING_BYTES = 1_000_000;

export async function startVideoSite() {
  let film = Buffer.alloc(0);
  let answers: { status: number; from: number }[] = [];

  const site = await startSite('www.cinema.test', (request, response) => {
    if (request.url === '/') return sendPage(response, '<video muted preload="metadata" src="/stream/7"></video>');
    const { status, from, body } = startFile(request, response, film, { 'Content-Type': 'video/webm', ETag: '"7"' });
    answers.push({ status, from });
    // As on a slow line, the first answer never gets far, so the player has to ask for what it seeks to.
    if (status === 206 && from === 0) response.write(body.subarray(0, OPENING_BYTES));
    else response.end(body);
  });

  async function seekToMiddle(page: Page) {
    if (film.length === 0) film = await makeFilm(page);
    answers = [];
    await page.goto(site.url, { waitUntil: 'domcontentloaded' });
    const position = await page.locator('video').evaluate(seek, 30);
    const middle = answers.find(({ from }) => from > film.length / 3 && from < (film.length * 2) / 3);
    return { position, statusOfMiddle: middle?.status };
  }

  return { ...site, seekToMiddle, colourShown: (page: Page) => page.locator('video').evaluate(strongestColour) };
}

/** Runs in the page. Gives the time that the player has reached, or its error. */
async function seek(video: HTMLVideoElement, seconds: number) {
  const next = (event: string) =>
    new Promise((resolve) => {
      if (video.error) resolve(undefined);
      for (const name of [event, 'error']) video.addEventListener(name, resolve);
    });
  if (video.readyState < video.HAVE_CURRENT_DATA) await next('loadeddata');
  video.currentTime = seconds;
  await next('seeked');
  return video.error?.message ?? video.currentTime;
}

/** Runs in the page. */
function strongestColour(video: HTMLVideoElement) {
  const canvas = new OffscreenCanvas(1, 1).getContext('2d');
  canvas?.drawImage(video, 0, 0, 1, 1);
  const pixel = canvas?.getImageData(0, 0, 1, 1).data ?? [];
  return ['red', 'green', 'blue'].find((_, channel) => Number(pixel[channel]) > 128);
}
