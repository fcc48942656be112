// Scriptlets about what a page puts off until later: timers and listeners.

import type { PageCall } from '../../../../shared/page/call.ts';
import type { Rule, Timer } from '../../../../shared/scriptlets/rules.ts';
import { refuse } from '../../unusable-rule.ts';
import { readNeedle, readNegatable } from '../needles.ts';
import { call, type Scriptlet } from '../scriptlet.ts';
import { ONLY_LOGS, readDecimal, readExtras, readInteger, readMoment } from '../words.ts';

const USUAL_DELAY = 1000;
const USUAL_FACTOR = 0.05;
const LEAST_FACTOR = 0.001;
const GREATEST_FACTOR = 50;

/** Reads `100`, `100-500`, `100-` or `-500`, each perhaps after `!`. */
function readDelays(text: string): Rule<'prevent-timer'>['delay'] {
  const isNegated = text.startsWith('!');
  const [from = '', to] = text.slice(isNegated ? 1 : 0).split('-');
  if (from === '' && to === undefined) return undefined;
  const min = readInteger(from) ?? 0;
  return { min, max: to === undefined ? min : readInteger(to) || Number.MAX_SAFE_INTEGER, isNegated };
}

function preventTimer(timer: Rule<'prevent-timer'>['timer'], code = '', delays = ''): PageCall {
  const delay = readDelays(delays);
  if (code === '' && !delay) refuse(ONLY_LOGS);
  return call('prevent-timer', { timer, code: readNegatable(code), delay });
}

function scaleTimer(timer: Timer, [code, delay, factor]: readonly string[]): PageCall {
  return call('scale-timer', {
    timer,
    code: readNeedle(code),
    delay: delay === '*' || delay === '-1' ? undefined : (readInteger(delay) ?? USUAL_DELAY),
    factor: Math.min(Math.max(readDecimal(factor) ?? USUAL_FACTOR, LEAST_FACTOR), GREATEST_FACTOR),
  });
}

function preventListener([type, code, ...rest]: readonly string[]): PageCall {
  if (!type && !code) refuse(ONLY_LOGS);
  const extras = readExtras(rest);
  return call('prevent-listener', {
    type: readNeedle(type, { isWhole: true }),
    code: readNeedle(code),
    targets: extras.get('elements'),
    at: readMoment(extras.get('runAt')) ?? 'loading',
  });
}

export const TIMER_SCRIPTLETS: readonly Scriptlet[] = [
  {
    names: ['prevent-setTimeout', 'nostif', 'no-setTimeout-if', 'setTimeout-defuser'],
    read: ([code, delays]) => preventTimer('setTimeout', code, delays),
  },
  {
    names: ['prevent-setInterval', 'nosiif', 'no-setInterval-if', 'setInterval-defuser'],
    read: ([code, delays]) => preventTimer('setInterval', code, delays),
  },
  {
    names: ['prevent-requestAnimationFrame', 'norafif', 'no-requestAnimationFrame-if'],
    read: ([code]) => preventTimer('requestAnimationFrame', code),
  },
  {
    names: ['adjust-setTimeout', 'nano-stb', 'nano-setTimeout-booster'],
    read: (args) => scaleTimer('setTimeout', args),
  },
  {
    names: ['adjust-setInterval', 'nano-sib', 'nano-setInterval-booster'],
    read: (args) => scaleTimer('setInterval', args),
  },
  { names: ['prevent-addEventListener', 'aeld', 'addEventListener-defuser'], read: preventListener },
];
