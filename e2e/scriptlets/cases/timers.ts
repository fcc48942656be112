import type { Case } from '../stage.ts';

/** Starts a timer for each name and delay, and gives the names of those that ran. */
function timers(timer: string, delays: Record<string, number>) {
  const starts = Object.entries(delays).map(([name, delay]) => `${timer}(() => { fired.${name} = 1 }, ${delay})`);
  return `const fired = {}; const ids = [${starts}]; await pause(60);
    return [Object.keys(fired).sort(), ids.every((id) => clearTimeout(id) ?? id > 0)]`;
}

const HOUR = 3_600_000;

export const TIMER_CASES: Case[] = [
  { rules: ['nostif, nag'], probe: timers('setTimeout', { nag: 1, work: 1 }), gives: [['work'], true] },
  {
    rules: ['nostif, /n.g/, 2'],
    probe: timers('setTimeout', { nag1: 1, nag2: 2, work: 2 }),
    gives: [['nag1', 'work'], true],
  },
  {
    rules: ['nostif, !/work|native/, !3'],
    probe: timers('setTimeout', { a: 1, b: 3, work: 1 }),
    gives: [['b', 'work'], true],
  },
  {
    rules: ['nostif, , 2-4', 'nostif, fired, 9-'],
    probe: timers('setTimeout', { a: 1, b: 2, c: 4, d: 5, e: 20 }),
    gives: [['a', 'd'], true],
  },
  { rules: ['nosiif, nag'], probe: timers('setInterval', { nag: 1, work: 1 }), gives: [['work'], true] },
  {
    rules: ['norafif, nag'],
    probe: `requestAnimationFrame(() => ran.push('nag')); requestAnimationFrame(() => ran.push('work'));
      await until(() => ran.length); return ran`,
    gives: ['work'],
    isTop: true,
  },
  {
    rules: ['nano-stb, count, 40000, 0.001', 'nano-stb, usual'],
    probe: timers('setTimeout', { count: 40_000, counter: HOUR, other: 40_000, usual: 1000 }),
    gives: [['count', 'usual'], true],
  },
  {
    rules: ['nano-sib, count, *, 0.0000001'],
    probe: timers('setInterval', { count: 30_000, counter: HOUR, other: 30_000 }),
    gives: [['count'], true],
  },
  {
    rules: ['aeld, ping, nag'],
    probe: `addEventListener('ping', () => ran.push('nag'));
      addEventListener('ping', { handleEvent() { ran.push('nag object') } });
      addEventListener('ping', () => ran.push('work'));
      addEventListener('pings', () => ran.push('nag elsewhere'));
      dispatchEvent(new Event('ping')); dispatchEvent(new Event('pings')); return ran`,
    gives: ['work', 'nag elsewhere'],
  },
  {
    rules: ['aeld, /^(click|tap)$/, , elements, .ad', 'aeld, click, , elements, document'],
    html: '<p class=ad id=a></p><p id=b></p>',
    probe: `for (const target of [a, b, document]) target.addEventListener('click', () => ran.push(target.id));
      a.click(); b.click(); return ran`,
    gives: ['b'],
  },
  {
    rules: ['aeld, ping, , runAt, idle'],
    probe: `addEventListener('ping', () => ran.push('early')); await loaded;
      addEventListener('ping', () => ran.push('late')); dispatchEvent(new Event('ping')); return ran`,
    gives: ['early'],
  },
];
