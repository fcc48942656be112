import { createElement as h, type ReactNode, Suspense, useEffect, useState } from 'react';
import { IMAGES } from '../support/images.ts';

/** Says "live" once React has taken over the server's markup. */
function Part({ name }: { name: string }) {
  const [isLive, setLive] = useState(false);
  useEffect(() => setLive(true), []);
  return h(
    'section',
    null,
    h('h2', null, `${name} is ${isLive ? 'live' : 'sent'}`),
    h('p', { className: 'advert' }, 'Buy'),
  );
}

function Comments({ suspend }: { suspend?: () => void }) {
  suspend?.();
  return h(Part, { name: 'The rest' });
}

function documentOf(key: string, ...content: ReactNode[]) {
  const head = h('head', null, h('meta', { charSet: 'utf-8' }), h('title', null, key));
  return h('html', { key, lang: 'en' }, head, h('body', null, ...content));
}

/** On the server, `suspend` throws a promise for as long as the rest is held back. */
export function article(suspend?: () => void) {
  // React 19 announces any image that is not lazy in a preload link, which tells nothing of its size.
  const images = Object.values(IMAGES).map((image) => h('img', { alt: '', loading: 'lazy', ...image }));
  const rest = h(Suspense, { fallback: h('p', null, 'Loading') }, h(Comments, { suspend }));
  return documentOf('Article', h(Part, { name: 'The shell' }), ...images, rest);
}

/** Its other key makes React throw the whole document away. */
export const nextPage = () => documentOf('Next', h(Part, { name: 'The next page' }));
