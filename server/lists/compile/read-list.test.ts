import fc from 'fast-check';
import { expect, test } from 'vitest';
import { textToBytes } from '../../../shared/text/bytes.ts';
import { readNote } from './filter-note.ts';
import { HostTable } from './host-table.ts';
import { RuleCollection, readList } from './read-list.ts';

function read(text: string) {
  const rules = new RuleCollection();
  const summary = readList(textToBytes(text), 0, rules);
  return {
    summary,
    hosts: new HostTable(rules.hosts.finish()),
    network: rules.network.filters.map(({ rawLine }) => readNote(rawLine).text),
    hiding: rules.pages.filters.map((filter) => filter.getSelector()),
  };
}

test.each(['\n', '\r\n', '\r'])('a hosts file with %j blocks only what it sends nowhere', (lineEnd) => {
  const lines = [
    '# Title: My hosts',
    '##Video ads',
    '########',
    '### Trackers',
    '127.0.0.1 localhost localhost.localdomain local',
    '::1 ip6-localhost localhost6.localdomain6',
    '255.255.255.255 broadcasthost',
    'fe80::1%lo0 localhost',
    '0.0.0.0 0.0.0.0',
    '127.0.1.1 desk.home.test',
    ' 0.0.0.0\tOne.test  two.test.#three.test',
  ];
  const { summary, hosts, hiding } = read(lines.join(lineEnd));
  expect(summary).toMatchObject({ title: 'My hosts', network: 2 });
  expect(hiding).toEqual([]);
  expect(hosts.find('one.test')).toEqual({ name: 'one.test', form: 'hosts', list: 0, line: 11 });
  expect(hosts.find('two.test')).toBeDefined();
});

test('stray text in a list of domains is no rule', () => {
  const text =
    'Domains\nlocalhost\nAd servers, 2026\nLast update: 1/2/2026\n"a.test"\n*.one.test # why\n_dmarc.two.test\n.three.test';
  const { hosts, network } = read(text);
  expect(network).toEqual([]);
  expect(hosts.find('www.one.test')?.name).toBe('one.test');
  expect(hosts.find('_dmarc.two.test')).toBeDefined();
  expect(hosts.find('three.test')).toBeDefined();
  expect(hosts.find('localhost')).toBeUndefined();
});

test('pieces of URLs are not taken for hosts', () => {
  const pieces = ['banner.gif', '-ad-300x250.', '_advert.', '&adtype=', 'adframe', '.test/ad'];
  expect(read(`! Ads\n${pieces.join('\n')}`).network).toEqual(pieces);
});

test('what a proxy cannot do is counted and left out', () => {
  const lines = [
    '||a.test^$popup',
    '||a.test^$removeparam=x',
    '*$script,to=a.test',
    'a.test##+js(nowebrtc)',
    'a.test##p:has-text(Ad)',
    'a.test#$#p { color: red }',
    'a.test#%#window.x = 1',
    'a.test##^script:has-text(x)',
    '/a\\d\\.test/##.ad',
  ];
  expect(read(`! Ads\n${lines.join('\n')}`).summary).toEqual({ network: 0, hiding: 0, skipped: lines.length });
});

test.each([
  ['/^https:\\/\\/www\\.[a-z]+\\.COM\\/x/', '.com/x'],
  ['/Banner/*/img^', '/banner/'],
  ['/a b|c/', ''],
])('%s is tried only on URLs that hold %j', (text, literal) => {
  const rules = new RuleCollection();
  readList(`! Ads\n${text}`, 0, rules);
  expect(readNote(rules.network.filters[0]?.rawLine)).toMatchObject({ text, literal });
});

test('parts for particular browsers are left out', () => {
  const text = '!#if env_firefox\n/a/*\n!#if !env_mobile\n/b/*\n!#endif\n!#else\n/c/*\n!#endif\n/d/*';
  expect(read(text).network).toEqual(['/c/*', '/d/*']);
});

test('no line makes the reader throw', () => {
  const piece = fc.constantFrom(
    ...'|| ^ $ # ## @@ / * ( [ \\ , = ~ ! a.test ü 0.0.0.0 domain !#if :has'.split(' '),
    ' ',
    '\n',
  );
  fc.assert(
    fc.property(fc.string({ unit: piece, maxLength: 12 }), (text) => {
      expect(read(text).summary.skipped).toBeLessThanOrEqual(text.split('\n').length);
    }),
    { seed: 1, numRuns: 500 },
  );
});
