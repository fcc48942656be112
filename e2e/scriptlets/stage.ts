// The site on which scriptlets are tried. Each case has a host of its own, and reports what it saw by a beacon.
import type { Canned } from '../support/origins.ts';

export interface Case {
  /** What stands between `+js(` and `)`. */
  rules: string[];
  /** Markup in front of the probe. */
  html?: string;
  /** The body of an async function, run as an inline script. It may use the helpers below. */
  probe: string;
  gives: unknown;
  /** Without the strict policy, for a probe that turns text into code or markup. */
  isLax?: boolean;
  /** In a window of its own, and not in a frame. */
  isTop?: boolean;
}

export const STRICT_POLICY =
  "default-src 'self'; script-src 'nonce-own'; require-trusted-types-for 'script'; trusted-types 'none'";

const HELPERS = `
const ran = [], noise = [];
const report = ((send, toJson) => (value) => send('/report', toJson({ value, noise })))(
  navigator.sendBeacon.bind(navigator), JSON.stringify);
onerror = (message) => { noise.push(message) };
onunhandledrejection = ({ reason }) => { noise.push(String(reason)) };
document.onsecuritypolicyviolation = ({ violatedDirective }) => { noise.push(violatedDirective) };
const pause = ((wait) => (ms) => new Promise((done) => wait(done, ms)))(setTimeout.bind(window));
const loaded = new Promise((done) => { onload = () => pause().then(done) });
const until = async (holds) => { while (!holds()) await pause(10) };
const tried = (work) => { try { return work() ?? 'nothing' } catch (error) { return error.name ?? 'thrown' } };
const one = (selector) => document.querySelector(selector);
const add = (tag, fields) => document.body.appendChild(Object.assign(document.createElement(tag), fields));
const echo = (path, body) => path + '?' + encodeURIComponent(typeof body === 'string' ? body : JSON.stringify(body));
const fetched = async (...given) => (await fetch(...given)).text();
const sent = (url, { method = 'GET', body, responseType = '' } = {}) => new Promise((done) => {
  const xhr = Object.assign(new XMLHttpRequest(), { responseType, onloadend: () => done(xhr) });
  xhr.open(method, url);
  xhr.send(body);
});`;

const TYPES: Record<string, string> = { html: 'text/html', js: 'text/javascript', xml: 'text/xml' };

export function script(code: string) {
  return `<script nonce="own">${code}</script>`;
}

export function hostOf(index: number) {
  return `case${index}.stage.test`;
}

export function listFor(cases: Case[]) {
  return cases.flatMap(({ rules }, index) => rules.map((rule) => `${hostOf(index)}##+js(${rule})\n`)).join('');
}

export function pageFor({ html = '', probe, isLax }: Case): Canned {
  const run = `(async () => {${probe}})().then(report, (error) => report('The probe failed: ' + error))`;
  return {
    headers: { 'Content-Type': 'text/html', ...(!isLax && { 'Content-Security-Policy': STRICT_POLICY }) },
    body: `<!doctype html><html><head>${script(HELPERS)}</head><body>${html}${script(run)}`,
  };
}

/** Any other address answers with the request's body, or else with its query. */
export function echoOf({ pathname, search }: URL, body: Buffer): Canned {
  const type = TYPES[pathname.split('.').at(-1) ?? ''] ?? 'text/plain';
  return { headers: { 'Content-Type': type }, body: body.length > 0 ? body : decodeURIComponent(search.slice(1)) };
}
