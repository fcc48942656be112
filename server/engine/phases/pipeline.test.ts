// The phases, with plain values in place of both connections.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test, vi } from 'vitest';
import type { RegexGuard } from '../../../shared/rules/regex-guard.ts';
import { Log } from '../../base/log.ts';
import { loadConfiguration } from '../../config/load.ts';
import { Body, BrokenOff } from '../../http/body.ts';
import { HeaderList } from '../../http/headers.ts';
import type { ClientRequest, ClientResponse, SiteRequest, SiteResponse } from '../../http/messages.ts';
import { OwnAddresses } from '../../http/own-addresses.ts';
import { BodyFilters } from '../effects/body-filters.ts';
import type { Effect } from '../effects/effect.ts';
import { LineFilters } from '../effects/line-filters.ts';
import { allEffects, Effects } from '../effects/registry.ts';
import { ClientTags } from '../exchange/client-tags.ts';
import { createDecide } from '../exchange/decide.ts';
import { Forwarder } from './forward.ts';
import { Engine } from './pipeline.ts';

const folder = mkdtempSync(join(tmpdir(), 'privet-engine-'));
afterAll(() => rmSync(folder, { recursive: true }));
const FILES = {
  config: 'actionsfile a.action\nfilterfile a.filter\nbuffer-limit 1\nforward .parent.test 192.0.2.1:3128\n',
  'a.filter': 'FILTER: loud\ns/a.*/A/s\nCLIENT-BODY-FILTER: loud\ns/a/A/\nSERVER-HEADER-TAGGER: kind\ns/^Kind: //\n',
  'a.action': `{+hide-user-agent{Plain} +crunch-incoming-cookies +server-header-tagger{kind}}\n/
{+block{No}}\n/ad\nTAG:^advert$\n{+filter{loud} +client-body-filter{loud}}\n/loud
{+force-text-mode}\n/twice\n{+https-inspection}\ninspected.test\n`,
};
for (const [name, content] of Object.entries(FILES)) writeFileSync(join(folder, name), content);
const { snapshot } = await loadConfiguration(join(folder, 'config'));
if (!snapshot) throw new Error('the files do not load');

/** Stands for any effect that changes a body's length as it passes. */
const twice: Effect = {
  when: ['force-text-mode'],
  stream: () => ({
    keepsLength: false,
    async *transform(pieces) {
      for await (const piece of pieces) yield Buffer.concat([piece, piece]);
    },
  }),
};

function startEngine(respond: (request: SiteRequest) => Partial<SiteResponse> = () => ({})) {
  const guard: RegexGuard = (match) => match();
  const [log, ownAddresses, none] = [new Log(), new OwnAddresses(), { applyTo() {} }];
  const workers = {
    filter: async (_filters: unknown, body: Buffer) => ({
      body: Buffer.from(`${String(body).toUpperCase()}!`),
      hits: [1],
    }),
  };
  const [lines, bodies] = [new LineFilters(guard, log), new BodyFilters(workers, log)];
  const trust = { judge: () => true, add() {} };
  const effects = new Effects([
    ...allEffects({ guard, lines, bodies, trust, lists: { matcherFor: () => undefined } }),
    twice,
  ]);
  const decide = createDecide({ guard, ownAddresses, clientTags: new ClientTags(), temporaryRules: none, lists: none });
  const usual = () =>
    ({ protocol: 'HTTP/2', status: 200, statusText: 'OK', headers: new HeaderList(), body: Body.of() }) as const;
  const send = vi.fn(async (_trip, request: SiteRequest) => ({ ...usual(), ...respond(request) }));
  const forwarder = new Forwarder({ send }, guard, ownAddresses);
  const record = vi.fn();
  const settled = { config: { snapshot: snapshot as NonNullable<typeof snapshot> }, filtering: { isOn: true } };
  const searches = { isIdle: true, trialFor: () => undefined };
  const engine = new Engine({
    ...settled,
    log,
    decide,
    searches,
    effects,
    lines,
    bodies,
    forwarder,
    ownAddresses,
    record,
  });
  const open = (address: string, more: Partial<ClientRequest> = {}) => {
    const { signal } = new AbortController();
    const client = { host: '127.0.0.1', port: 1, listener: { host: '127.0.0.1', port: 8118 }, gone: signal };
    const request = {
      kind: 'plain',
      protocol: 'HTTP/1.1',
      method: 'GET',
      headers: new HeaderList(),
      keepsAlive: true,
    } as const;
    return engine.open({ ...request, client, address, body: undefined, signal, inform() {}, ...more });
  };
  const fetch = async (...request: Parameters<typeof open>) =>
    ((await engine.run(open(...request))) as { response: ClientResponse }).response;
  return { engine, open, fetch, send, record, sent: () => send.mock.lastCall?.[1] as SiteRequest };
}

const headersOf = (...raw: string[]) => HeaderList.fromRaw(raw);
const bodyOf = (content: string) => Body.of(Buffer.from(content));

function openBody() {
  const cancel = vi.fn();
  return { body: new Body({ resume() {}, cancel }), cancel };
}

describe('admitting', () => {
  test.each([
    ['ftp://a.test/', [], 400],
    ['http://a.test/', ['Host', 'a', 'Host', 'b'], 400],
    ['/', ['Host', 'rebound.test'], 403],
  ])('%s with %j is refused', (address, raw, status) => {
    const { open } = startEngine();
    expect(() => open(address, { headers: headersOf(...raw) })).toThrow(expect.objectContaining({ status }));
  });

  test.each([
    ['plain', 'http://p.p/', 'admin'],
    ['tunnel', 'a.test:443', 'tunnel'],
    ['tunnel', 'inspected.test:443', 'inspect'],
  ] as const)('a %s request for %s is left to the listener as "%s"', async (kind, address, type) => {
    const { engine, open } = startEngine();
    const method = kind === 'tunnel' ? 'CONNECT' : 'GET';
    expect((await engine.run(open(address, { kind, method }))).type).toBe(type);
  });
});

describe('a request', () => {
  test('goes by its route, after the actions and without what concerned one hop', async () => {
    const { fetch, send, sent } = startEngine();
    await fetch('http://www.parent.test/', {
      headers: headersOf('User-Agent', 'Real', 'TE', 'trailers', 'Keep-Alive', '1'),
    });
    expect(send.mock.lastCall?.[0].route.parent).toEqual({ host: '192.0.2.1', port: 3128 });
    expect(sent().headers.toRaw()).toEqual(['User-Agent', 'Plain', 'Host', 'www.parent.test']);
    expect(sent().acceptsTrailers).toBe(true);
  });

  test('that is blocked is answered here, and the rest of its body is given up', async () => {
    const { fetch, send } = startEngine();
    const { body, cancel } = openBody();
    expect((await fetch('http://a.test/ad', { method: 'POST', body })).status).toBe(403);
    expect([send.mock.calls.length, cancel.mock.calls.length]).toEqual([0, 1]);
  });

  test('streams its body, unless a filter needs it, whose result sets the length', async () => {
    const { fetch, sent } = startEngine();
    const { body } = openBody();
    await fetch('http://a.test/', { method: 'POST', body });
    expect(sent().body).toBe(body);
    await fetch('http://a.test/loud', {
      method: 'POST',
      headers: headersOf('Content-Length', '3'),
      body: bodyOf('abc'),
    });
    expect([String(sent().body?.take()), sent().headers.get('content-length')]).toEqual(['ABC!', '4']);
  });
});

describe('a response', () => {
  test('is buffered for a filter, and keeps its trailers', async () => {
    const { fetch } = startEngine(() => ({ body: Body.of(Buffer.from('abc'), [['Sum', '1']]) }));
    const { body, length } = await fetch('http://a.test/loud');
    expect([String(body.take()), length, body.trailers]).toEqual(['ABC!', '4', [['Sum', '1']]]);
  });

  test('over buffer-limit passes unchanged', async () => {
    const { fetch } = startEngine(() => ({ body: bodyOf('a'.repeat(2000)) }));
    expect(String((await fetch('http://a.test/loud')).body.take())).toBe('a'.repeat(2000));
  });

  test('passes through an effect as a stream, and loses the length and checksum that no longer hold', async () => {
    const site = openBody();
    const { fetch } = startEngine(() => ({
      headers: headersOf('Content-Length', '9', 'Digest', 'x'),
      body: site.body,
    }));
    const { body, length, headers } = await fetch('http://a.test/twice');
    site.body.push(Buffer.from('ab'));
    expect([String((await body[Symbol.asyncIterator]().next()).value), length, headers.entries]).toEqual([
      'abab',
      undefined,
      [],
    ]);
  });

  test('can be blocked by a tag of its own, which lets go of the site', async () => {
    const { body, cancel } = openBody();
    const { fetch } = startEngine(() => ({ headers: headersOf('Kind', 'advert'), body }));
    expect([(await fetch('http://a.test/')).status, cancel.mock.calls.length]).toEqual([403, 1]);
  });

  test('follows its interim responses, which pass the same actions', async () => {
    const { fetch } = startEngine(({ inform }) => {
      inform({
        protocol: 'HTTP/2',
        status: 103,
        statusText: '',
        headers: headersOf('Link', '</a>', 'Set-Cookie', 'a=1'),
      });
      return {};
    });
    const inform = vi.fn();
    await fetch('http://a.test/', { inform });
    expect(inform.mock.calls).toMatchObject([[{ status: 103, headers: { entries: [['Link', '</a>']] } }]]);
  });

  test('that breaks off before its head is sent gives a 502, and the failure is recorded', async () => {
    const { body } = openBody();
    body.fail(new BrokenOff('It was cut.'));
    const { engine, open, record } = startEngine(() => ({ body }));
    const exchange = open('http://a.test/');
    expect(await engine.run(exchange).catch((error) => engine.fail(exchange, error))).toMatchObject({ status: 502 });
    engine.close(exchange);
    expect(record.mock.calls).toMatchObject([[{ outcome: { verdict: 'failed', reason: 'It was cut.' } }]]);
  });

  test('is let go where its client has left', async () => {
    const { body, cancel } = openBody();
    const { engine, open } = startEngine(() => ({ body }));
    const exchange = open('http://a.test/', { signal: AbortSignal.abort() });
    await engine.run(exchange).catch((error) => engine.fail(exchange, error));
    expect(cancel).toHaveBeenCalledOnce();
  });
});
