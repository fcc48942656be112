import { deanimateGif } from '../../filtering/gif.ts';
import { disarmJpeg } from '../../filtering/jpeg.ts';
import { mediaTypeOf } from './content-types.ts';
import { type Effect, forWholeBody, keywordOf } from './effect.ts';

export const deanimateGifs: Effect = {
  when: ['deanimate-gifs'],
  body(exchange, response) {
    if (mediaTypeOf(response) !== 'image/gif') return undefined;
    return forWholeBody((body) =>
      deanimateGif(body, keywordOf(exchange, 'deanimate-gifs') === 'first' ? 'first' : 'last'),
    );
  },
};

export const inspectJpegs: Effect = {
  when: ['inspect-jpegs'],
  body: (_exchange, response) =>
    /^image\/p?jpe?g$/.test(mediaTypeOf(response)) ? forWholeBody(disarmJpeg) : undefined,
};
