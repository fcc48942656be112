import type { RequestNeedles, Rule } from '../../../shared/scriptlets/rules.ts';
import { withBlankFrames } from './support/frames.ts';
import { jsonEditor } from './support/json-edit.ts';
import { editJsonText, type ValueEditor } from './support/json-text.ts';
import { get, isObject, type Scope } from './support/natives.ts';
import { factsOfFetch, requestMatcher, trackXhr } from './support/request.ts';
import { type Handler, wrap } from './support/wrap.ts';

function editFetchBodies(scope: Scope, request: RequestNeedles, editValue: ValueEditor): void {
  const isWanted = requestMatcher(request);
  const handle: Handler = ({ args, proceed }) => {
    const options = args[1];
    if (!isObject(options)) return proceed();
    const body: unknown = get(options, 'body');
    if (typeof body === 'string' && isWanted(factsOfFetch(args))) {
      // The page's own object stays as it is.
      args[1] = { ...options, body: editJsonText(body, editValue) };
    }
    return proceed();
  };
  wrap(scope, ['fetch'], handle);
  wrap(scope, ['Request'], handle);
}

function editXhrBodies(scope: Scope, request: RequestNeedles, editValue: ValueEditor): void {
  const isWanted = trackXhr(scope, request, () => true);
  wrap(scope, ['XMLHttpRequest', 'prototype', 'send'], ({ self, args, proceed }) => {
    if (isWanted(self) && typeof args[0] === 'string') args[0] = editJsonText(args[0], editValue);
    return proceed();
  });
}

function editRequest({ via, request, edit }: Rule<'edit-request'>, scope: Scope): void {
  if (via === 'fetch') editFetchBodies(scope, request, jsonEditor(edit));
  else editXhrBodies(scope, request, jsonEditor(edit));
}

export default withBlankFrames(editRequest);
