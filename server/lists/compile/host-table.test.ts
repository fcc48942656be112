import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isWithinDomain } from '../../../shared/text/host-name.ts';
import { HostTable, HostTableBuilder } from './host-table.ts';

const name = fc
  .array(fc.constantFrom('a', 'b', 'ab', 'ba'), { minLength: 1, maxLength: 4 })
  .map((all) => all.join('.'));
const entry = fc.record({
  name,
  form: fc.constantFrom('hosts', 'domain', 'adblock'),
  list: fc.nat(1000),
  line: fc.nat(),
});

test('it finds what a search through all entries finds', () => {
  fc.assert(
    fc.property(fc.array(entry, { maxLength: 40 }), name, name, (entries, cancelled, host) => {
      const builder = new HostTableBuilder();
      builder.cancel(cancelled);
      for (const each of entries) builder.add(each);
      const covering = entries
        .filter((each) => each.name !== cancelled)
        .filter((each) => (each.form === 'hosts' ? each.name === host : isWithinDomain(host, each.name)));
      const found = new HostTable(builder.finish()).find(host);
      expect(covering.length > 0 ? covering : [undefined]).toContainEqual(found);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test('it grows, and keeps a repeated name once', () => {
  const builder = new HostTableBuilder();
  const names = Array.from({ length: 10_000 }, (_, index) => `host${index}.test`);
  for (const list of [0, 1]) for (const each of names) builder.add({ name: each, form: 'hosts', list, line: 1 });
  const data = builder.finish();
  const table = new HostTable(data);
  expect(names.filter((each) => table.find(each)?.list !== 0)).toEqual([]);
  expect(data.slots.filter((slot) => slot !== 0)).toHaveLength(names.length);
});
