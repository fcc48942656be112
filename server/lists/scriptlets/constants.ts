import type { Constant } from '../../../shared/scriptlets/rules.ts';
import { type Extras, isRecord, LARGEST_NUMBER, readJson } from './words.ts';

const BY_WORD = new Map<string, Constant>([
  ['undefined', {}],
  ['null', { json: null }],
  ['true', { json: true }],
  ['false', { json: false }],
  ['', { json: '' }],
  ["''", { json: '' }],
  ['[]', { json: [] }],
  ['emptyArr', { json: [] }],
  ['{}', { json: {} }],
  ['emptyObj', { json: {} }],
  ['noopFunc', { func: 'noop' }],
  ['trueFunc', { func: 'true' }],
  ['falseFunc', { func: 'false' }],
  ['throwFunc', { func: 'throw' }],
]);

const WRAPPERS = ['function', 'callback', 'resolved', 'rejected'] as const;

function readValue(text: string, isTrusted: boolean): Constant {
  const named = BY_WORD.get(text);
  if (named) return named;
  if (/^-?\d+$/.test(text)) return Math.abs(Number(text)) <= LARGEST_NUMBER ? { json: Number(text) } : {};
  if (isTrusted && text.startsWith('json:')) return { json: readJson(text.slice('json:'.length)) };
  const holder = isTrusted && /^\{.*\}$/.test(text) ? readJson(text) : undefined;
  return isRecord(holder) ? { json: holder.value } : {};
}

/** As in uBlock, any word that names no allowed value stands for `undefined`. Real rules rely on that. */
export function readConstant(text: string | undefined, isTrusted: boolean, extras: Extras): Constant {
  return { ...readValue(text ?? '', isTrusted), as: WRAPPERS.find((each) => each === extras.get('as')) };
}
