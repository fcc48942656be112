import { randomInt } from 'node:crypto';
import { formatHttpDate, parseHttpDate } from '../../http/dates.ts';
import { HeaderList } from '../../http/headers.ts';
import { isRead } from '../../http/messages.ts';
import type { Exchange } from '../exchange/exchange.ts';
import { visitKey } from '../exchange/identity.ts';
import { type Effect, keywordOf } from './effect.ts';
import { MadeUpDates } from './made-up-dates.ts';

const MAX_SHIFT_MINUTES = 1_000_000;
/** Browsers do not resume a file whose date is within a minute of the response's. The rest is for clocks that differ. */
const WEAK_DATE_MILLISECONDS = 120_000;
/** With these a client asks for the very version that it knows, which the site can tell by its own date only. */
const SAME_VERSION_CONDITIONS = ['if-range', 'if-unmodified-since'];

export const crunchIfNoneMatch: Effect = {
  when: ['crunch-if-none-match'],
  request(exchange) {
    const { method, headers } = exchange.request;
    if (isRead(method) || keywordOf(exchange, 'crunch-if-none-match') !== 'reads-only') headers.remove('if-none-match');
  },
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

const madeUpDates = new MadeUpDates();

function randomDateSince(time: number, now: number): string {
  const latest = time < now - WEAK_DATE_MILLISECONDS ? now - WEAK_DATE_MILLISECONDS : now;
  return formatHttpDate(time + Math.random() * (latest - time));
}

/** A part of a file repeats the date of the rest, or the client would take it for a part of another version. */
function randomizedDate(real: string, exchange: Exchange, status: number): string | undefined {
  const time = parseHttpDate(real);
  if (time === undefined) return undefined;
  const visit = visitKey(exchange);
  const named = new HeaderList(exchange.received.headers).get('if-range');
  const known = status === 206 ? madeUpDates.knownAs(visit, real, named) : undefined;
  const date = known ?? randomDateSince(time, exchange.startedAt);
  madeUpDates.add(visit, real, date);
  return date;
}

function overwrittenDate(date: string, exchange: Exchange, status: number): string | undefined {
  const mode = keywordOf(exchange, 'overwrite-last-modified');
  if (mode === 'block') return undefined;
  if (mode === 'reset-to-request-time') return formatHttpDate(exchange.startedAt);
  return mode === 'randomize' ? randomizedDate(date, exchange, status) : date;
}

export const overwriteLastModified: Effect = {
  when: ['overwrite-last-modified'],
  request(exchange) {
    for (const name of SAME_VERSION_CONDITIONS) {
      exchange.request.headers.update(name, (date) => madeUpDates.realFor(visitKey(exchange), date) ?? date);
    }
  },
  response(exchange, { headers, status }) {
    headers.update('last-modified', (date) => overwrittenDate(date, exchange, status));
  },
};
