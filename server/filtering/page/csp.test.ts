import { expect, test } from 'vitest';
import { allow, allowTypePolicy } from './csp.ts';

const HASH_OF_NOTHING = "'sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU='";

test.each([
  ["script-src 'none'", "script-src 'none'"],
  ["default-src 'none'", "default-src 'none'; style-src HASH"],
  ["default-src 'self' a.test; img-src *", "default-src 'self' a.test; style-src 'self' a.test HASH; img-src *"],
  ["style-src 'none'; style-src *", 'style-src HASH; style-src *'],
  ["style-src 'self'; style-src-elem", "style-src 'self'; style-src-elem HASH"],
  ["style-src 'UNSAFE-INLINE'", "style-src 'UNSAFE-INLINE'"],
  ["style-src 'unsafe-inline' 'nonce-a'", "style-src 'unsafe-inline' 'nonce-a' HASH"],
  ["style-src a.test, default-src 'unsafe-inline'", "style-src a.test HASH, default-src 'unsafe-inline'"],
])('%s becomes %s', (policy, expected) => {
  expect(allow(policy, { kind: 'style', inline: '', file: undefined })).toBe(expected.replace('HASH', HASH_OF_NOTHING));
});

test.each([
  ["default-src 'none'", "default-src 'none'; script-src HASH URL"],
  ["script-src 'unsafe-inline'", "script-src 'unsafe-inline' URL"],
  ["script-src 'unsafe-inline' 'strict-dynamic'", "script-src 'unsafe-inline' 'strict-dynamic' HASH 'nonce-n'"],
  ["img-src 'none'; require-trusted-types-for 'script'", "img-src 'none'; require-trusted-types-for 'script'"],
])('for a script and its file, %s becomes %s', (policy, expected) => {
  const allowed = allow(policy, { kind: 'script', inline: '', file: { url: 'URL', nonce: 'n' } });
  expect(allowed).toBe(expected.replace('HASH', HASH_OF_NOTHING));
});

test.each([
  ["trusted-types 'none'; require-trusted-types-for 'script'", "trusted-types own; require-trusted-types-for 'script'"],
  ['img-src *; trusted-types a b , trusted-types', 'img-src *; trusted-types a b own, trusted-types own'],
  ["trusted-types a 'allow-duplicates'", "trusted-types a 'allow-duplicates'"],
])('for a policy of types, %s becomes %s', (policy, expected) => {
  expect(allowTypePolicy(policy, 'own')).toBe(expected);
});
