// Parses the JSONPath of the json-edit scriptlets, such as `..items.*[?.kind=="ad"]` or `.config.showAds=false`.

import type { Json } from '../../../shared/page/call.ts';
import { escapeRegExp } from '../../../shared/regex/escape.ts';
import type {
  Comparison,
  JsonChange,
  JsonEdit,
  JsonPath,
  KeyStep,
  Operator,
  Step,
} from '../../../shared/scriptlets/json-path.ts';
import { refuse } from '../unusable-rule.ts';
import { checkedNeedle } from './needles.ts';
import { isRecord, NEEDS_TRUST, ONLY_LOGS, readJson } from './words.ts';

const INVALID = 'the JSON path of the scriptlet is not valid';
const OPERATORS: readonly Operator[] = ['==', '!=', '<=', '>=', '<', '>', '^=', '$=', '*='];
const NAME = /^[A-Za-z_]\w*/;
const QUOTED_NAME = /^'((?:[^'\\]|\\.)*)'/;
const EXPRESSION = /^=\/((?:[^/\\]|\\.)*)\/(i?)/;
/** A JSON string, or a word or number, that ends a filter. */
const OPERAND = /^\s*("(?:[^"\\]|\\.)*"|[^\]"]+)\s*(?=\])/;
const DEEPEST_FILTER = 16;

class QueryReader {
  rest: string;

  constructor(text: string) {
    this.rest = text;
  }

  take(expected: RegExp): RegExpExecArray | undefined {
    const found = expected.exec(this.rest) ?? undefined;
    this.rest = this.rest.slice(found?.[0].length ?? 0);
    return found;
  }

  path(depth: number): JsonPath {
    if (depth > DEEPEST_FILTER) refuse(INVALID);
    const start = this.take(/^[$@]/)?.[0];
    const steps: Step[] = [];
    for (let step = this.step(depth); step; step = this.step(depth)) steps.push(step);
    const comparison = this.comparison(depth > 0);
    return {
      isFromRoot: start === '$' || depth === 0,
      steps: comparison ? refineLast(steps, { comparison }) : steps,
    };
  }

  private step(depth: number): Step | undefined {
    const dots = this.take(/^ *(\.{0,2}) */)?.[1];
    const isDeep = dots === '..';
    if (this.take(dots ? /^(\*|\[\*\])/ : /^\[\*\]/)) return { isDeep, all: true };
    if (this.take(/^\[\?/)) return { isDeep, filter: this.filter(depth + 1) };
    if (this.take(/^\[/)) return { isDeep, keys: this.keys() };
    return dots ? { isDeep, keys: [this.take(NAME)?.[0] ?? refuse(INVALID)] } : undefined;
  }

  private filter(depth: number): JsonPath {
    const isNegated = this.take(/^!/) !== undefined;
    const path = this.path(depth);
    if (!this.take(/^\]/)) refuse(INVALID);
    return isNegated ? { ...path, steps: refineLast(path.steps, { isNegated }) } : path;
  }

  private keys(): (string | number)[] {
    const keys = [this.key()];
    while (this.take(/^, */)) keys.push(this.key());
    return this.take(/^\]/) ? keys : refuse(INVALID);
  }

  private key(): string | number {
    const index = this.take(/^-?\d{1,15}/)?.[0];
    if (index) return Number(index);
    return this.take(QUOTED_NAME)?.[1]?.replace(/\\(['\\])/g, '$1') ?? this.take(NAME)?.[0] ?? refuse(INVALID);
  }

  private comparison(isInFilter: boolean): Comparison | undefined {
    const [, source, flags] = this.take(EXPRESSION) ?? [];
    if (source !== undefined) return { matches: checkedNeedle(source, flags) };
    const operator = isInFilter && OPERATORS.find((each) => this.rest.startsWith(each));
    if (!operator) return undefined;
    this.rest = this.rest.slice(operator.length);
    return { operator, operand: readJson(this.take(OPERAND)?.[1] ?? refuse(INVALID)) };
  }
}

/** Only a step that names its keys can be compared or negated. */
function refineLast(steps: readonly Step[], refinement: Partial<KeyStep>): Step[] {
  const last = steps.at(-1);
  return last && 'keys' in last ? [...steps.slice(0, -1), { ...last, ...refinement }] : refuse(INVALID);
}

function readTextChange(given: Json): JsonChange {
  if (!isRecord(given) || typeof given.replacement !== 'string') refuse(INVALID);
  const { regex, flags, pattern, replacement } = given;
  const source = typeof pattern === 'string' ? escapeRegExp(pattern) : undefined;
  if (typeof regex !== 'string') return { pattern: checkedNeedle(source ?? refuse(INVALID)), text: replacement };
  return { pattern: checkedNeedle(regex, typeof flags === 'string' ? flags : ''), text: replacement };
}

function readChange(text: string): JsonChange {
  const [, inner] = /^=repl\((.+)\)$/.exec(text) ?? [];
  if (inner) return readTextChange(readJson(inner));
  if (text.startsWith('+=')) return { merge: readJson(text.slice(2)) };
  return text.startsWith('=') ? { assign: readJson(text.slice(1)) } : refuse(INVALID);
}

export function readJsonEdit(text: string | undefined, isTrusted: boolean): JsonEdit {
  const reader = new QueryReader(text || refuse(ONLY_LOGS));
  const path = reader.path(0);
  if (reader.rest === '') return { path };
  const change = readChange(reader.rest);
  return isTrusted ? { path, change } : refuse(NEEDS_TRUST);
}
