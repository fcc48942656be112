import { expect, test } from 'vitest';
import { formatDiagnostic, Reporter } from './diagnostics.ts';
import { parseMainConfig } from './main-config.ts';

function findings(text: string) {
  const reporter = new Reporter('config');
  parseMainConfig(text, reporter);
  return reporter.diagnostics.map(formatDiagnostic).join('\n');
}

test.each([
  'forward-socks5 / me:SECRET@host',
  'forward-socks5 / me:SECRET@host:x .',
  'forward-socks5 / me:SECRET SECRET@host',
  'forward-socks5 / me:SECRET#SECRET@host .',
  'forward / me:SECRET#SECRET@host',
  'forward-socks5 me:SECRET@host .',
  'forward-socks5 http://a.test me:SECRET@host .',
  'forward-socks5 / me:SECRET\\\nSECRET@host',
  'frward-socks5 / me:SECRET@host .',
  'ca-passwd SECRET',
])('a finding about %j shows no password', (line) => {
  expect(findings(line)).toContain('(hidden)');
  expect(findings(line)).not.toContain('SECRET');
});

test('the rest of the line and the cause still show', () => {
  expect(findings('forward / me:SECRET@host:99999')).toBe(
    'config:1: error: "99999" is not a port (1 to 65535)\n    1 | forward / (hidden)@host:99999',
  );
});
