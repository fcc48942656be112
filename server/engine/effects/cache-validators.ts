import { randomInt } from 'node:crypto';
import { formatHttpDate, parseHttpDate } from '../../http/dates.ts';
import { type Effect, keywordOf } from './effect.ts';

const MAX_SHIFT_MINUTES = 1_000_000;

export const crunchIfNoneMatch: Effect = {
  when: ['crunch-if-none-match'],
  request: ({ request }) => request.headers.remove('if-none-match'),
};

/** A date that cannot be read could be a disguised cookie, so it is removed. */
function shiftedDate(date: string, parameter: string): string | undefined {
  const time = parseHttpDate(date);
  if (time === undefined || parameter === 'block') return undefined;
  const minutes = Number.parseInt(parameter, 10) || 0;
  if (minutes === 0) return date;
  const seconds = 1 + randomInt(Math.min(Math.abs(minutes), MAX_SHIFT_MINUTES) * 60);
  return formatHttpDate(time + Math.sign(minutes) * seconds * 1000);
}

export const hideIfModifiedSince: Effect = {
  when: ['hide-if-modified-since'],
  request(exchange) {
    const parameter = keywordOf(exchange, 'hide-if-modified-since');
    exchange.request.headers.update('if-modified-since', (date) => shiftedDate(date, parameter));
  },
};

function overwrittenDate(date: string, mode: string, now: number): string | undefined {
  if (mode === 'block') return undefined;
  if (mode === 'reset-to-request-time') return formatHttpDate(now);
  if (mode !== 'randomize') return date;
  const time = parseHttpDate(date);
  return time === undefined ? undefined : formatHttpDate(time + Math.random() * (now - time));
}

export const overwriteLastModified: Effect = {
  when: ['overwrite-last-modified'],
  response(exchange, { headers }) {
    const mode = keywordOf(exchange, 'overwrite-last-modified');
    headers.update('last-modified', (date) => overwrittenDate(date, mode, exchange.startedAt));
  },
};
