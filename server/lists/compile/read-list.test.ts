import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { unguarded } from '../../../shared/rules/regex-guard.ts';
import type { ListMarks } from '../../../shared/syntax/subscriptions.ts';
import { textToBytes } from '../../../shared/text/bytes.ts';
import { HostPatterns } from '../match/host-patterns.ts';
import { HostTable } from './host-table.ts';
import { readList } from './read-list.ts';
import { RuleCollection } from './rule-lines.ts';

/** What the reader hands to each collector; what they make of it is tested with them. */
function read(text: string, marks?: ListMarks) {
  const rules = new RuleCollection();
  const network = vi.spyOn(rules.network, 'add').mockReturnValue(undefined).mock;
  const pages = vi.spyOn(rules.pages, 'add').mockReturnValue(undefined).mock;
  const summary = readList(textToBytes(text), 0, rules, marks);
  return {
    summary,
    hosts: new HostTable(rules.hosts.finish()),
    patterns: rules.hostPatterns.patterns,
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
  const text = '!#if env_firefox\n/a/*\n!#if !env_mobile\n/b/*\n!#else\n/b/*\n!#endif\n!#else\n/c/*\n!#endif\n/d/*';
  expect(read(text)).toMatchObject({ network: ['/c/*', '/d/*'], summary: { skipped: 0 } });
});

test.each([
  ['!#if a &&\n/a/*\n!#else\n/b/*\n!#endif\n/c/*', 'cannot be read', 1],
  ['/c/*\n!#endif', 'no !#if', 2],
  ['/c/*\n!#if env_safari\n/a/*', 'no !#endif', 2],
])('the conditions of %j are named as faulty', (text, reason, line) => {
  const { network, summary } = read(text);
  expect(network).toEqual(['/c/*']);
  expect(summary.skippedLines).toMatchObject([{ reason: expect.stringContaining(reason), lines: [{ line }] }]);
});

const JUNK =
  '// ***** /* */ * *.* *.*.* / | || ^ ||* @@ @@* . .* ^.*$ /.*/ /./ $ :// http:// https://* www. *.com .com com a'.split(
    ' ',
  );

test.each(['# Domains', '! Domains'])('under %j, lines that would match every site are skipped', (header) => {
  const { summary, network, patterns } = read([header, ...JUNK, 'ads.test'].join('\n'));
  expect({ network, patterns }).toEqual({ network: [], patterns: [] });
  expect(summary).toMatchObject({ network: 1, skipped: JUNK.length });
});

test("other languages' comments in a list of domains are no rules", () => {
  const { network, summary } = read('//old.test\n/*ads*/\n**ads**\n; why\na.test ; why\nb.test // why\nc.test ! why');
  expect(network).toEqual([]);
  expect(summary).toMatchObject({ network: 3, skipped: 3 });
});

test('rules that are broad on purpose stay', () => {
  const lines = ['*$script,domain=a.test', '|http://', '$ping,3p', '||com^$script'];
  expect(read(lines.join('\n')).network).toEqual(lines);
});

const HOSTS = ['ads.test', 'www.ads.test', 'ads7.test', 'bads.test', 'ads.test.example'];
const [ALONE, DOMAIN] = [['ads.test'], ['ads.test', 'www.ads.test']];

test.each([
  ['local=/ads.test/', DOMAIN],
  ['server=/ads.test/', DOMAIN],
  ['address=/ads.test/0.0.0.0 # why', DOMAIN],
  ['address=/other.test/.ads.test/#', DOMAIN],
  ['server:\n  local-zone: "ads.test." always_nxdomain', DOMAIN],
  ['local-zone: "ads.test" redirect\nlocal-data: "ads.test A 0.0.0.0"', DOMAIN],
  ['local-data: "ads.test. 60 IN AAAA ::"', ALONE],
  ['zone "ads.test" { type master; notify no; file "null.zone"; };', DOMAIN],
  ['ads.test CNAME .', ALONE],
  [
    '$TTL 2h\n@ IN SOA a. b. (\n 1 ; serial\n 6h\n 1w )\n  NS localhost.\nads.test CNAME . ; why\n*.ads.test CNAME .',
    DOMAIN,
  ],
  ['$ORIGIN rpz.example.\nads.test.rpz.example. 60 IN CNAME rpz-drop.', ALONE],
  ['*.ads.test CNAME *.\nwww.ads.test CNAME rpz-passthru.', ALONE],
  ['(^|\\.)ads\\.test$', DOMAIN],
  ['! Pi-hole\n(\\.|^)ads\\.test$', DOMAIN],
  ['^ads\\.test$;reply=NXDOMAIN', ALONE],
  ['^ads[[:digit:]]+[_.-]', ['ads7.test']],
  ['ads\\.test$', [...DOMAIN, 'bads.test']],
  ['|ads.test^', ALONE],
  ['! AdGuard\n|ads.test^$important', ALONE],
  ['|ads.', ['ads.test', 'ads.test.example']],
  ['/^ads[0-9]*\\.test$/', ['ads.test', 'ads7.test']],
  ['! AdGuard\n/^(.+\\.)?ads\\.test$/', DOMAIN],
  ['||ads*.test^', [...DOMAIN, 'ads7.test']],
  ['://ads.test^', ALONE],
  ['! AdGuard\n||ads.test^|', DOMAIN],
  ['||ads.test^$dnsrewrite=NXDOMAIN', DOMAIN],
  ['||ads.test^\n@@|www.ads.test^|', ALONE],
  ['||ads.test^\n@@/^w+\\./', ALONE],
  ['*.example', ['ads.test.example']],
  ['*ads.test', [...DOMAIN, 'bads.test']],
  ['! For browsers\n/ads\\.test$/\n||a.test^$script', []],
  ['! For browsers\n||ads.test^|\n||a.test^$script', []],
])('%j blocks the hosts that a name server would', (text, blocked) => {
  const { summary, hosts, patterns } = read(text);
  const byPattern = new HostPatterns(patterns, [], unguarded);
  expect(HOSTS.filter((host) => byPattern.judge(host, hosts.find(host)))).toEqual(blocked);
  expect(summary.skipped).toBe(0);
});

test.each([
  'address=/ads.test/192.0.2.1',
  'server=/ads.test/127.0.0.1',
  'server=/ads.test/#',
  'address=/#/0.0.0.0',
  'local=/lan/',
  'local-zone: "ads.test" transparent',
  'local-zone: "." refuse',
  'ads.test CNAME other.test.',
  '32.1.2.0.192.rpz-ip CNAME .',
  '^ads\\.test$;querytype=AAAA',
  '^ads(\\.test$',
  'ads\0.test',
])('%j blocks nothing, and is skipped', (text) => {
  const { summary, network, patterns } = read(text);
  expect({ network, patterns }).toEqual({ network: [], patterns: [] });
  expect(summary).toMatchObject({ network: 0, skipped: 1 });
});

test('patterns for URLs are not taken for patterns for hosts', () => {
  const lines = [
    '|https://a.test^',
    '|http*.gif|',
    '^ad^',
    '/^https?:\\/\\/a\\./',
    '/ad\\d+/',
    '.gif|',
    '/\\.(pl|sh)$/',
    '468',
  ];
  expect(read(`! Ads\n${lines.join('\n')}`)).toMatchObject({ network: lines, patterns: [] });
});

test('all skipped lines are counted, and the first of each reason are kept', () => {
  const { summary } = read(`a\0b\n${'//\n'.repeat(150)}`);
  expect(summary.skipped).toBe(151);
  const [broad, nul] = summary.skippedLines;
  expect([broad?.count, broad?.lines.length, broad?.lines[0]]).toEqual([150, 100, { line: 2, text: '//' }]);
  expect(nul).toEqual({ reason: 'it holds a NUL byte', count: 1, lines: [{ line: 1, text: 'a\ufffdb' }] });
});

test('no line makes the reader throw', () => {
  const piece = fc.constantFrom(
    ...'|| ^ $ # ## @@ / * ( [ \\ , = ~ ! a.test ü 0.0.0.0 domain !#if :has \\. CNAME local=/'.split(' '),
    ' ',
    '\n',
  );
  fc.assert(
    fc.property(fc.string({ unit: piece, maxLength: 12 }), (text) => {
      expect(readList(textToBytes(text), 0, new RuleCollection()).skipped).toBeLessThanOrEqual(
        text.split('\n').length + 1,
      );
    }),
    { seed: 1, numRuns: 500 },
  );
});
