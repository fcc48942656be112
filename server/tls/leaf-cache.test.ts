import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { LeafCache } from './leaf-cache.ts';
import { ensureOwnAuthority } from './own-authority.ts';

function stateFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'privet-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

test('the cache forgets the hosts that were used least recently', async () => {
  const cache = await LeafCache.create(await ensureOwnAuthority(stateFolder()), { ellipticCurveKeys: true });
  const [busy, idle] = [await cache.contextFor('busy.test'), await cache.contextFor('idle.test')];
  for (let index = 0; index < 499; index++) {
    await cache.contextFor(`${index}.test`);
    await cache.contextFor('busy.test');
  }
  expect(await cache.contextFor('busy.test')).toBe(busy);
  expect(await cache.contextFor('idle.test')).not.toBe(idle);
});

test('two Privets that make an authority at once end up with the same', async () => {
  const folder = stateFolder();
  const [one, other] = await Promise.all([ensureOwnAuthority(folder), ensureOwnAuthority(folder)]);
  expect(one.certificate.fingerprint256).toBe(other.certificate.fingerprint256);
});
