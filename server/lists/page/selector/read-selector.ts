import type { Action, Chain, Step } from '../../../../shared/page/procedure.ts';
import { refuse } from '../../unusable-rule.ts';
import { ACTIONS, OPERATORS } from './arguments.ts';
import { readPlainCss } from './plain-css.ts';
import { type Call, type Piece, scan } from './scan.ts';

export interface ReadSelector {
  readonly chain: Chain;
  readonly action: Action | undefined;
  /** Where the chain is all plain CSS. */
  readonly css: string | undefined;
  /** The same for all spellings. */
  readonly key: string;
}

/** Whether each operator that takes a selector wants it to be found. */
const CONDITIONS = new Map([
  ['has', true],
  ['-abp-has', true],
  ['if', true],
  ['not', false],
  ['if-not', false],
]);
const OLD_OPERATOR = /\[-(?:abp|ext)-(has|contains|matches-css(?:-before|-after)?)=(["'])(.+?)\2\]/g;
const MAX_CALLS = 100;

function isHas({ name }: Call): boolean {
  return name === 'has' || name === '-abp-has';
}

function holdsCall(selector: string, test: (call: Call) => boolean): boolean {
  const isOrHolds = (piece: Piece): boolean =>
    typeof piece !== 'string' && (test(piece) || (!OPERATORS.has(piece.name) && holdsCall(piece.argument, test)));
  return scan(selector).flat().some(isOrHolds);
}

function isOperator({ name }: Call): boolean {
  return OPERATORS.has(name) || ACTIONS.has(name) || ['if', 'if-not', 'shadow'].includes(name);
}

/** Browsers take no :has() within another. */
function isBeyondCss(call: Call): boolean {
  return isOperator(call) || (isHas(call) && holdsCall(call.argument, isHas));
}

function isProcedural(piece: Piece): piece is Call {
  return typeof piece !== 'string' && (isBeyondCss(piece) || holdsCall(piece.argument, isBeyondCss));
}

function textOf(piece: Piece): string {
  if (typeof piece === 'string') return piece;
  if (piece.name === '-abp-properties') refuse('the operator :-abp-properties is unknown');
  if (!CONDITIONS.has(piece.name)) return `:${piece.name}(${piece.argument})`;
  return `:${isHas(piece) ? 'has' : piece.name}(${joinMembers(scan(piece.argument))})`;
}

function joinMembers(members: readonly Piece[][]): string {
  return members.map((pieces) => pieces.map(textOf).join('')).join();
}

class ChainReader {
  /** The plain parts, each in its one spelling. */
  readonly keys = new Map<string, string>();
  readonly #isForHtml: boolean;

  constructor(isForHtml: boolean) {
    this.#isForHtml = isForHtml;
  }

  /** The operators after the last member of a plain list hold for all its members. */
  read(members: readonly Piece[][]): Chain {
    const others = members.slice(0, -1);
    const last = members.at(-1) ?? [];
    const isRelative = /^\s*[+~>]/.test(joinMembers(members.slice(0, 1)));
    if (others.length === 0) return this.#readMember(last);
    if (isRelative || others.flat().some(isProcedural))
      return [['either', members.map((pieces) => this.#readMember(pieces))]];
    return this.#readMember([`${joinMembers(others)},`, ...last]);
  }

  #readMember(pieces: readonly Piece[]): Chain {
    const steps: Step[] = [];
    let css = '';
    const endCss = (): void => {
      if (css.trim() !== '') steps.push(this.#cssStep(steps.length === 0 ? css.trim() : css, steps.length > 0));
      css = '';
    };
    for (const piece of pieces) {
      if (!isProcedural(piece)) {
        css += textOf(piece);
        continue;
      }
      if (/(?<!\\)[\s>+~,]$/.test(css) && (steps.length > 0 || css.trim() !== '')) css += '*';
      endCss();
      steps.push(this.#operatorStep(piece));
    }
    endCss();
    return steps.length > 0 ? steps : refuse('a selector is missing');
  }

  /** As in uBlock, only a pseudo-class or a combinator refers to the element at hand; all else is sought inside it. */
  #cssStep(text: string, isAfterOperator: boolean): Step {
    const isBeside = /^\s*[+~]/.test(text) || (isAfterOperator && text.startsWith(':'));
    const { css, key } = readPlainCss(isBeside || /^\s*>/.test(text) ? `:scope${text.trim()}` : text.trim());
    this.keys.set(css, key);
    return [isBeside ? 'beside' : 'inside', css];
  }

  #operatorStep({ name, argument }: Call): Step {
    const operator = OPERATORS.get(name);
    if (operator) return operator(argument, this.#isForHtml);
    if (name === 'shadow') return ['shadow', this.read(scan(argument))];
    if (ACTIONS.has(name)) refuse(`:${name}() must come last`);
    const isWanted = CONDITIONS.get(name) ?? refuse(`:${name}() cannot hold a procedural operator`);
    return ['has', this.read(scan(argument)), isWanted];
  }
}

/** Takes the action off the end. */
function takeAction(pieces: Piece[]): Action | undefined {
  const call = pieces.at(-1) === '' ? pieces.at(-2) : undefined;
  const action = typeof call === 'object' ? ACTIONS.get(call.name)?.(call.argument) : undefined;
  if (action) pieces.splice(-2);
  return action;
}

/** Reads a selector with uBlock's operators and actions. It may refuse the rule. */
export function readSelector(text: string, isForHtml = false): ReadSelector {
  if (text.split(/:[\w-]+\(/).length > MAX_CALLS) refuse('the selector has too many operators');
  if (/^[+~>]/.test(text)) refuse('a combinator lacks a selector on one side');
  const members = scan(text.replace(OLD_OPERATOR, ':$1($3)'));
  const action = takeAction(members.at(-1) ?? []);
  const reader = new ChainReader(isForHtml);
  const chain = reader.read(members);
  const [first] = chain;
  const css = chain.length === 1 && first?.[0] === 'inside' ? first[1] : undefined;
  const respell = (_name: string, value: unknown): unknown =>
    typeof value === 'string' ? (reader.keys.get(value) ?? value) : value;
  const key = css !== undefined && !action ? (reader.keys.get(css) ?? css) : JSON.stringify([chain, action], respell);
  return { chain, action, css, key };
}
