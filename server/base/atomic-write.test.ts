import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { writeAtomically } from './atomic-write.ts';

function fileWithMode(mode: number) {
  const folder = fs.mkdtempSync(join(tmpdir(), 'privet-test-'));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  const path = join(folder, 'rules');
  fs.writeFileSync(path, 'old');
  fs.chmodSync(path, mode);
  return { folder, path };
}

test('a symlink is followed and stays, the mode is kept, and nothing is left behind', async () => {
  const { folder, path } = fileWithMode(0o640);
  fs.symlinkSync(path, join(folder, 'link'));
  await writeAtomically(join(folder, 'link'), Buffer.from('new'));
  expect(fs.readFileSync(path, 'utf8')).toBe('new');
  expect(fs.lstatSync(join(folder, 'link')).isSymbolicLink()).toBe(true);
  expect(fs.statSync(path).mode & 0o777).toBe(0o640);
  expect(fs.readdirSync(folder)).toEqual(['link', 'rules']);
});

test.runIf(process.getuid?.() === 0)('the owner is kept', async () => {
  const { path } = fileWithMode(0o644);
  fs.chownSync(path, 1234, 5678);
  await writeAtomically(path, Buffer.from('new'));
  expect(fs.statSync(path)).toMatchObject({ uid: 1234, gid: 5678 });
});

test('a read-only file is refused and stays as it is', async () => {
  const { path } = fileWithMode(0o444);
  await expect(writeAtomically(path, Buffer.from('new'))).rejects.toThrow('read-only');
  expect(fs.readFileSync(path, 'utf8')).toBe('old');
});
