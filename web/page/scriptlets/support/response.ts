import type { RequestNeedles, Transport } from '../../../../shared/scriptlets/rules.ts';
import { attempt, defineProperty, get, isObject, type Scope, unbind } from './natives.ts';
import { factsOfFetch, requestMatcher, trackXhr } from './request.ts';
import { wrap, wrapAccessor } from './wrap.ts';

export interface BodyEditor {
  readonly text: (body: string) => string;
  /** For what XMLHttpRequest has already parsed: JSON, or a document. */
  readonly parsed?: (body: object) => unknown;
}

const NativeResponse = Response;
const cloneResponse = unbind(Response.prototype.clone);
const readText = unbind(Response.prototype.text);

async function edited(original: Response, editor: BodyEditor): Promise<Response> {
  const before = await readText(cloneResponse(original));
  const after = editor.text(before);
  if (after === before) return original;
  const { status, statusText, headers } = original;
  const response = new NativeResponse(after, { status, statusText, headers });
  for (const name of ['ok', 'redirected', 'type', 'url'])
    defineProperty(response, name, { value: get(original, name) });
  return response;
}

function editFetchResponses(scope: Scope, request: RequestNeedles, editor: BodyEditor): void {
  const isWanted = requestMatcher(request);
  const editAnswer = async (answer: unknown): Promise<unknown> => {
    // That is what fetch promises.
    const response = (await answer) as Response;
    return edited(response, editor).catch(() => response);
  };
  wrap(scope, ['fetch'], ({ args, proceed }) => (isWanted(factsOfFetch(args)) ? editAnswer(proceed()) : proceed()));
}

function editXhrResponses(scope: Scope, request: RequestNeedles, editor: BodyEditor): void {
  const lastEditOf = trackXhr(scope, request, (): { before?: unknown; after?: unknown } => ({}));
  const edit = (body: unknown): unknown => {
    if (typeof body === 'string') return editor.text(body);
    return isObject(body) ? editor.parsed?.(body) : body;
  };
  for (const name of ['response', 'responseText', 'responseXML']) {
    wrapAccessor(scope.XMLHttpRequest.prototype, name, 'get', ({ self, proceed }) => {
      const body = proceed();
      const last = lastEditOf(self);
      if (!last) return body;
      if (last.before !== body) last.after = attempt(() => edit(body)) ?? body;
      last.before = body;
      return last.after;
    });
  }
}

export function editResponses(scope: Scope, via: Transport, request: RequestNeedles, editor: BodyEditor): void {
  if (via === 'fetch') editFetchResponses(scope, request, editor);
  else editXhrResponses(scope, request, editor);
}
