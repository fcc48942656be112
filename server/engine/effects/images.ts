import { deanimateGif } from '../../filtering/gif.ts';
import { disarmJpeg } from '../../filtering/jpeg.ts';
import { mediaTypeOf } from './content-types.ts';
import { type Effect, keywordOf } from './effect.ts';

export const deanimateGifs: Effect = {
  when: ['deanimate-gifs'],
  body(exchange, response) {
    if (mediaTypeOf(response) !== 'image/gif') return undefined;
    return (body) => deanimateGif(body, keywordOf(exchange, 'deanimate-gifs') === 'first' ? 'first' : 'last');
  },
};

export const inspectJpegs: Effect = {
  when: ['inspect-jpegs'],
  body: (_exchange, response) => (/^image\/p?jpe?g$/.test(mediaTypeOf(response)) ? disarmJpeg : undefined),
};
