// Scriptlets that answer a page's requests, or rewrite the text of the answers.

import type { PageCall } from '../../../../shared/page/call.ts';
import { escapeRegExp } from '../../../../shared/regex/escape.ts';
import type { MadeUpBody, Needle, Rule, Transport } from '../../../../shared/scriptlets/rules.ts';
import { pageProgram } from '../../../filtering/page/program.ts';
import { standInCall, standInText } from '../../network/stand-in-content.ts';
import { standInNamed } from '../../network/stand-in-names.ts';
import { refuse } from '../../unusable-rule.ts';
import { isExpression, readDistinctRequestNeedles, readNeedle, readOptional, readRequestNeedles } from '../needles.ts';
import { call, type Scriptlet, withTrustedTwin } from '../scriptlet.ts';
import { isRecord, ONLY_LOGS, readExtras, readInteger, readJson, required } from '../words.ts';

const LONGEST_BODY = 500_000;

const BODIES = new Map<string, MadeUpBody>([
  ['true', { min: 10, max: 10 }],
  ['emptyObj', '{}'],
  ['emptyArr', '[]'],
  ['emptyStr', ''],
]);

/** What a rule may claim about a made-up response. */
const RESPONSE_FIELDS: Record<string, readonly (string | boolean)[]> = {
  ok: [true, false],
  statusText: ['', 'Not Found'],
  type: ['basic', 'cors', 'default', 'error', 'opaque'],
};

function readStandIn(spelling: string): MadeUpBody {
  const name = standInNamed(spelling) ?? refuse('the scriptlet names an unknown stand-in');
  const program = standInCall(name);
  // An image or a medium, read as text, is noise.
  return program ? pageProgram([program]) : (standInText(name)?.text ?? { min: 100, max: 100 });
}

function readBody(text: string, isTrusted: boolean): MadeUpBody {
  if (text.startsWith('war:')) return readStandIn(text.slice('war:'.length));
  if (!text.startsWith('length:')) return BODIES.get(text) ?? (isTrusted ? text : '');
  const [, from = '0', to = from] = /^length:(\d+)(?:-(\d+))?$/.exec(text) ?? [];
  const min = Math.min(Number(from), LONGEST_BODY);
  return { min, max: Math.min(Math.max(Number(to), min), LONGEST_BODY) };
}

function readResponseFields(text: string): Rule<'prevent-fetch'>['fields'] {
  const given = /^\{.*\}$/.test(text) ? readJson(text) : { type: text };
  const fields: Rule<'prevent-fetch'>['fields'] = {};
  for (const [name, allowed] of Object.entries(RESPONSE_FIELDS)) {
    const value = allowed.find((each) => isRecord(given) && each === given[name]);
    if (value !== undefined) fields[name] = value;
  }
  return fields;
}

function preventFetch([request, body = '', fields = '', ...rest]: readonly string[], isTrusted: boolean): PageCall {
  if (!request) refuse(body ? 'the scriptlet needs a request to match' : ONLY_LOGS);
  return call('prevent-fetch', {
    request: readRequestNeedles(request),
    body: readBody(body, isTrusted),
    fields: readResponseFields(fields),
    delay: readInteger(readExtras(rest).get('throttle')),
  });
}

function preventXhr([request, body]: readonly string[], isTrusted: boolean): PageCall {
  if (!request && !body) refuse(ONLY_LOGS);
  return call('prevent-xhr', {
    request: readDistinctRequestNeedles(request),
    body: body ? readBody(body, isTrusted) : undefined,
  });
}

function replaceResponse(via: Transport, [pattern, text = '', request, ...rest]: readonly string[]): PageCall {
  return call('replace-response', {
    via,
    request: readDistinctRequestNeedles(request),
    // An empty pattern would put the text in front of every answer.
    replacement: { pattern: readNeedle(pattern === '*' ? '/.*/s' : pattern || refuse(ONLY_LOGS)), text },
    includes: readOptional(readExtras(rest).get('includes')),
  });
}

function pruneXml([selector, needed, url]: readonly string[]): PageCall {
  const css = required(selector, 'a selector');
  const [, xpath] = /^xpath\((.+)\)$/.exec(css) ?? [];
  return call('prune-xml', {
    request: [{ name: 'url', needle: readNeedle(url) }],
    query: xpath ? { xpath } : { css },
    required: needed || undefined,
  });
}

/** In plain text `*` is a wildcard, and an expression over many lines lets `.` cross them. */
function readPlaylistNeedle(text = ''): Needle {
  if (!isExpression(text)) return { source: text.split(/\*+/).map(escapeRegExp).join('.*?'), flags: '' };
  const { source, flags } = readNeedle(text);
  return { source, flags: flags.includes('m') && !flags.includes('s') ? `${flags}s` : flags };
}

function prunePlaylist([needle, url]: readonly string[]): PageCall {
  return call('prune-playlist', {
    request: [{ name: 'url', needle: readPlaylistNeedle(url) }],
    needle: readPlaylistNeedle(needle || refuse(ONLY_LOGS)),
  });
}

export const REQUEST_SCRIPTLETS: readonly Scriptlet[] = [
  ...withTrustedTwin(['prevent-fetch', 'no-fetch-if'], preventFetch),
  ...withTrustedTwin(['prevent-xhr', 'no-xhr-if'], preventXhr),
  {
    names: ['trusted-replace-fetch-response', 'trusted-rpfr'],
    needsTrust: true,
    read: (args) => replaceResponse('fetch', args),
  },
  { names: ['trusted-replace-xhr-response'], needsTrust: true, read: (args) => replaceResponse('xhr', args) },
  { names: ['xml-prune'], read: pruneXml },
  { names: ['m3u-prune'], read: prunePlaylist },
];
