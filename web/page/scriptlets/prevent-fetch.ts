import type { Rule } from '../../../shared/scriptlets/rules.ts';
import { withBlankFrames } from './support/frames.ts';
import { makeBody } from './support/made-up-body.ts';
import { defineProperty, get, keys, later, NativePromise, type Scope } from './support/natives.ts';
import { factsOfFetch, requestMatcher } from './support/request.ts';
import { wrap } from './support/wrap.ts';

const NativeResponse = Response;

function preventFetch({ request, body, fields, delay }: Rule<'prevent-fetch'>, scope: Scope): void {
  const isUnwanted = requestMatcher(request, true);
  const answer = async (url: unknown): Promise<Response> => {
    const text = makeBody(body);
    const response = new NativeResponse(text, { headers: { 'Content-Length': `${text.length}` } });
    const shown = { url, statusText: 'OK', ...fields };
    for (const name of keys(shown)) defineProperty(response, name, { value: get(shown, name) });
    if (delay) await new NativePromise((resolve) => later(resolve, delay));
    return response;
  };
  wrap(scope, ['fetch'], ({ args, proceed }) => {
    const facts = factsOfFetch(args);
    return isUnwanted(facts) ? answer(facts('url')) : proceed();
  });
}

export default withBlankFrames(preventFetch);
