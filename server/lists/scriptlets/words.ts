// Readers for the kinds of argument that many scriptlets share.

import type { Json } from '../../../shared/page/call.ts';
import type { Chain, Moment } from '../../../shared/scriptlets/rules.ts';
import { refuse } from '../unusable-rule.ts';

export const ONLY_LOGS = 'with these arguments the scriptlet would only write to a log';
export const NEEDS_TRUST = 'only the trusted form of the scriptlet takes this value';

/** The most that an untrusted rule may set. */
export const LARGEST_NUMBER = 0x7fff;

const MOMENTS: ReadonlyMap<string, Moment> = new Map([
  ['asap', 'loading'],
  ['loading', 'loading'],
  ['2', 'interactive'],
  ['end', 'interactive'],
  ['interactive', 'interactive'],
  ['3', 'complete'],
  ['idle', 'complete'],
  ['complete', 'complete'],
]);

export function required(text: string | undefined, what: string): string {
  return text || refuse(`the scriptlet needs ${what}`);
}

export function readChain(text: string | undefined): Chain {
  return required(text, 'a property').split('.');
}

export function readMoment(word = ''): Moment | undefined {
  return MOMENTS.get(word);
}

/** The leading whole number, as in "500ms". */
export function readInteger(text = ''): number | undefined {
  const number = Number.parseInt(text, 10);
  return Number.isFinite(number) ? number : undefined;
}

export function readDecimal(text = ''): number | undefined {
  const number = Number.parseFloat(text);
  return Number.isFinite(number) ? number : undefined;
}

export function readJson(text: string): Json {
  try {
    return JSON.parse(text);
  } catch {
    return refuse('an argument of the scriptlet is not valid JSON');
  }
}

export function isRecord(value: Json | undefined): value is { readonly [key: string]: Json | undefined } {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function splitWords(text = ''): string[] {
  return text.split(/\s+/).filter(Boolean);
}

/** The optional arguments after the fixed ones, which come as a name and then its value. */
export type Extras = ReadonlyMap<string, string>;

export function readExtras(args: readonly string[]): Extras {
  const extras = new Map<string, string>();
  for (let index = 0; index < args.length; index += 2) {
    const [name, value] = args.slice(index);
    if (name && value) extras.set(name, value);
  }
  return extras;
}

export function isSwitchedOn(extras: Extras, name: string): boolean {
  return !/^0*$/.test(extras.get(name) ?? '');
}
