import { expect, test } from 'vitest';
import { Reporter } from '../../../shared/syntax/diagnostics.ts';
import { parseMainConfig } from '../../../shared/syntax/main-config.ts';
import { findOpening } from './open-proxy.ts';

const isOpen = (text: string) => findOpening(parseMainConfig(text, new Reporter(''))) !== undefined;

test.each([
  '10.0.0.0/8',
  '192.168.1.7/24',
  '100.64.0.0/10',
  '203.0.113.0/24',
  'tv.lan',
  '[fd00::]/8',
  '[2001:db8::]/56',
])('permitting %s makes no open proxy', (network) => expect(isOpen(`permit-access ${network}`)).toBe(false));

test.each([
  '0.0.0.0/0',
  '0.0.0.0/0 192.0.2.1:80',
  '10.0.0.0/7',
  '192.168.0.0/8',
  '203.0.0.0/16',
  'tv.lan/1',
  '[::]/0',
  '[::]/64',
  '[::ffff:0:0]/96',
  '[2000::]/3',
])('permitting %s does', (network) => expect(isOpen(`permit-access ${network}`)).toBe(true));

test('so does having no access list', () => expect(isOpen('')).toBe(true));
