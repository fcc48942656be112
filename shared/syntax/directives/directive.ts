import { bytesToText } from '../../text/bytes.ts';
import { ParseError } from '../diagnostics.ts';
import type { SourceLine } from '../lines.ts';
import type { Settings } from '../settings.ts';

export interface DirectiveLine {
  readonly file: string;
  readonly source: SourceLine;
  /** In lower case. */
  readonly name: string;
  /** All that follows the name, as bytes. */
  readonly value: string;
}

/** One directive of the main configuration. docs/configuration.md is made from these. */
export interface Directive {
  /** What it does or, without `read`, why it has no meaning in Privet. */
  readonly help: string;
  readonly read?: (settings: Settings, line: DirectiveLine) => void;
  /** It guards or routes traffic, so a likely misspelling of it is an error and not a warning. */
  readonly vital?: boolean;
  /** Privoxy does not have it. */
  readonly privetOnly?: boolean;
}

export type Directives = Readonly<Record<string, Directive>>;

type Reader = NonNullable<Directive['read']>;
type KeysOf<Value> = {
  [Key in keyof Settings]-?: NonNullable<Settings[Key]> extends Value ? Key : never;
}[keyof Settings];

export function requireValue({ name, value }: DirectiveLine): string {
  if (value === '') throw new ParseError(`${name} needs a value`);
  return value;
}

export function readText(line: DirectiveLine): string {
  return bytesToText(requireValue(line));
}

export function readInteger(line: DirectiveLine, min: number, max: number): number {
  const number = /^([+-]?\d+|0x[\da-f]+)$/i.test(requireValue(line)) ? Number(line.value) : Number.NaN;
  if (number >= min && number <= max) return number;
  throw new ParseError(`${line.name} takes a whole number from ${min} to ${max}, not "${line.value}"`);
}

export function flag(key: KeysOf<boolean>): Reader {
  return (settings, line) => {
    if (line.value !== '0' && line.value !== '1') throw new ParseError(`${line.name} takes 0 or 1`);
    settings[key] = line.value === '1';
  };
}

export function integer(key: KeysOf<number>, min: number, max: number): Reader {
  return (settings, line) => {
    settings[key] = readInteger(line, min, max);
  };
}

/** Privoxy takes a negative time for none. Timers cannot be set much over 23 days ahead, which is as good as never. */
export function seconds(key: KeysOf<number>, min: number): Reader {
  return (settings, line) => {
    settings[key] = Math.max(min, Math.min(readInteger(line, -(2 ** 31), 2 ** 31 - 1), 2_000_000));
  };
}

export function text(key: KeysOf<string>): Reader {
  return (settings, line) => {
    // Privoxy loads these with no value.
    if (line.value === '') throw new ParseError(`${line.name} has no value, and is left out`, { harmless: true });
    Object.assign(settings, { [key]: readText(line) });
  };
}

/** For a directive that may be given several times. */
export function textList(key: KeysOf<string[]>): Reader {
  return (settings, line) => {
    settings[key].push(readText(line));
  };
}
