// What the benchmark runs on. All of it is made from fixed seeds, or read from Debian's packages.
import { readFileSync } from 'node:fs';

const ASSETS = '/usr/share/chromium/extensions/ublock-origin/assets';
export const REAL_LISTS = ['easylist', 'easyprivacy'].map((name) => `${ASSETS}/thirdparties/easylist/${name}.txt`);
const UBLOCK_LISTS = ['filters', 'privacy', 'unbreak', 'quick-fixes', 'badware'].map(
  (name) => `${ASSETS}/ublock/${name}.min.txt`,
);

/** Subscribes to EasyList, EasyPrivacy and uBlock Origin's five lists, which it trusts as uBlock does. */
export const SEVEN_LISTS = [
  ...REAL_LISTS.map((path) => `blocklist ${path}`),
  ...UBLOCK_LISTS.map((path) => `trusted-blocklist ${path}`),
].join('\n');

const WORDS = 'garden river story weather market travel music science history kitchen library window summer'.split(' ');

/** Gives whole numbers below a limit, the same ones for the same seed. */
export function randomNumbers(seed: number): (limit: number) => number {
  let state = seed;
  return (limit) => {
    state = (state * 48271) % 2147483647;
    return state % limit;
  };
}

/** The hosts that EasyList and EasyPrivacy block whole, as `.host` patterns. */
export function listedHosts(count: number): string[] {
  const text = REAL_LISTS.map((path) => readFileSync(path, 'utf8')).join('\n');
  const hosts = new Set([...text.matchAll(/^\|\|([a-z\d.-]+\.[a-z]+)\^/gm)].map(([, host]) => `.${host}`));
  if (hosts.size < count) throw new Error(`the lists have only ${hosts.size} hosts`);
  return [...hosts].slice(0, count);
}

/** Nine host patterns to each path pattern. */
export function madeUpPatterns(count: number, seed = 1): string[] {
  const next = randomNumbers(seed);
  const word = (): string => `${WORDS[next(WORDS.length)]}${next(36 ** 5).toString(36)}`;
  return Array.from({ length: count }, (_, index) =>
    index % 10 === 0 ? `/(.*/)?${word()}/.*\\.js` : `.${word()}.com`,
  );
}

export function madeUpPaths(count: number, folder: string): string[] {
  const next = randomNumbers(2);
  const word = (): string => WORDS[next(WORDS.length)] ?? '';
  return Array.from(
    { length: count },
    () => `/${folder}/${word()}/${word()}-${next(100_000)}?topic=${word()}&n=${next(1000)}`,
  );
}

/** HTML with an image in each article, one in eight of a banner's size. 56 articles make 120 KB. */
export function samplePage(articleCount = 56): string {
  const next = randomNumbers(3);
  const sentence = (): string => `${Array.from({ length: 12 }, () => WORDS[next(WORDS.length)]).join(' ')}.`;
  const articles = Array.from({ length: articleCount }, (_, index) => {
    const size =
      index % 8 === 0 ? 'width="468" height="60"' : `width="${200 + (index % 56)}" height="${150 + (index % 56)}"`;
    const paragraphs = Array.from(
      { length: 8 },
      () =>
        `<p class="text">${sentence()} <a href="/story/${next(9999)}">${sentence()}</a> <em>${sentence().slice(0, 14)}</em></p>`,
    );
    const image = `<img alt="picture ${index}" ${size} src="/images/${index}.jpg">`;
    return `<div class="article"><h2>${sentence()}</h2>\n${image}\n${paragraphs.join('\n')}</div>`;
  });
  const head = `<meta charset="utf-8"><title>News</title><script>window.addEventListener('load', function () { document.title += '!'; });</script>`;
  return `<!doctype html>\n<html><head>${head}</head><body>\n${articles.join('\n')}\n</body></html>\n`;
}
