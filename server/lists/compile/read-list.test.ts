import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import type { ListMarks } from '../../../shared/syntax/subscriptions.ts';
import { textToBytes } from '../../../shared/text/bytes.ts';
import { HostTable } from './host-table.ts';
import { RuleCollection, readList } from './read-list.ts';

/** What the reader hands to each collector; what they make of it is tested with them. */
function read(text: string, marks?: ListMarks) {
  const rules = new RuleCollection();
  const network = vi.spyOn(rules.network, 'add').mockReturnValue(undefined).mock;
  const pages = vi.spyOn(rules.pages, 'add').mockReturnValue(undefined).mock;
  const summary = readList(textToBytes(text), 0, rules, marks);
  return {
    summary,
    hosts: new HostTable(rules.hosts.finish()),
    network: network.calls.map(([rule]) => rule),
    hiding: pages.calls.map(([rule]) => rule),
    places: [...network.calls, ...pages.calls].map(([, place]) => place),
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

test('every kind of page rule goes to the collector of page rules', () => {
  const separators = ['##', '#@#', '#?#', '#@?#', '#$#', '#@$#', '#$?#', '#@$?#', '#%#', '#@%#', '$$', '$@$'];
  const lines = ['', 'a.test,~b.test'].flatMap((sites) => separators.map((separator) => `${sites}${separator}p`));
  lines.push('a.test##+js(nowebrtc)', 'a.test##^script:has-text(x)', '/a\\d\\.test/##.ad', '###ad');
  expect(read(`! Ads\n${lines.join('\n')}`)).toMatchObject({ hiding: lines, network: [] });
});

test("each rule comes with its line and its list's marks", () => {
  const marks = { isTrusted: true, blocksTunnels: true };
  expect(read('/ad/*\n\n##.ad', marks).places).toEqual([1, 3].map((line) => ({ list: 0, line, ...marks })));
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
      expect(readList(textToBytes(text), 0, new RuleCollection()).skipped).toBeLessThanOrEqual(text.split('\n').length);
    }),
    { seed: 1, numRuns: 500 },
  );
});
