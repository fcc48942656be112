// Needles are matched against the stack in the form that list authors know: "stackDepth:N", then a tab, a space and
// "function address:line:1" for each frame, where the page's own address reads "inlineScript".
import type { Needle } from '../../../../shared/scriptlets/rules.ts';
import { attempt, execute, get, NativeError, set, toText } from './natives.ts';
import { matcher } from './needle.ts';

interface Frame {
  readonly name: string;
  readonly address: string;
  readonly line: number;
  readonly column: number;
}

const V8_FRAME = /^\s*at (?:(.*) )?\(?(\S+):(\d+):(\d+)\)?$/;
const GECKO_FRAME = /^(.*?)@(\S+):(\d+):(\d+)$/;
/** Such as "name@address line 3 > eval:1:1". */
const GECKO_EVAL_FRAME = /^(.*) (\S+):(\d+):(\d+)$/;
const MOST_FRAMES = 32;

function readFrame(text: string): Frame[] {
  const found = execute(V8_FRAME, text) ?? execute(GECKO_FRAME, text) ?? execute(GECKO_EVAL_FRAME, text);
  const [, name = '', address, line, column] = found ?? [];
  return address ? [{ name, address, line: Number(line), column: Number(column) }] : [];
}

function currentFrames(): Frame[] {
  const limit = get(NativeError, 'stackTraceLimit');
  if (limit !== undefined) set(NativeError, 'stackTraceLimit', MOST_FRAMES);
  const { stack } = new NativeError();
  if (limit !== undefined) set(NativeError, 'stackTraceLimit', limit);
  return toText(stack).split('\n').flatMap(readFrame);
}

function order(one: Frame, other: Frame): number {
  return one.line - other.line || one.column - other.column;
}

/** Privet's script is inline too. While it starts, the stack reaches from its first function to its last call. */
const ownFrames = currentFrames().sort(order);

function isOwn(frame: Frame): boolean {
  const first = ownFrames[0];
  const last = ownFrames[ownFrames.length - 1];
  if (!first || !last || frame.address !== first.address) return false;
  return order(first, frame) <= 0 && order(frame, last) <= 0;
}

function show({ name, address, line }: Frame): string {
  const isInline = address === ownFrames[0]?.address || address === location.href.split('#')[0];
  const injected = address.startsWith('<anonymous>') ? 'injectedScript' : address;
  return `\t ${`${name} ${isInline ? 'inlineScript' : injected}`.trim()}:${line}:1`;
}

function currentStack(): string {
  const frames = currentFrames().filter((frame) => !isOwn(frame));
  // The depth that rules name includes the trap.
  return `stackDepth:${frames.length + 1}${frames.map(show).join('')}`;
}

let isLooking = false;

export function stackMatcher(needle: Needle | undefined): () => boolean {
  if (!needle) return () => true;
  const matches = matcher(needle);
  return () => {
    // The trap may be on a built-in that is used here.
    if (isLooking) return false;
    isLooking = true;
    const stack = attempt(currentStack);
    isLooking = false;
    return stack !== undefined && matches(stack);
  };
}
