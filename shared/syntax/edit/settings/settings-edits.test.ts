import fc from 'fast-check';
import { expect, test } from 'vitest';
import { textToBytes } from '../../../text/bytes.ts';
import { Reporter } from '../../diagnostics.ts';
import { parseMainConfig } from '../../main-config.ts';
import { EditError } from '../raw-lines.ts';
import { directiveLines, setDirective } from './config-lines.ts';
import { addRoute, readPattern, replaceRoute, routeAt, showRoutes, swapRoute } from './routes.ts';
import { setSharing } from './sharing.ts';
import { readTypedRoute } from './typed-route.ts';
import { requireOnlySettingsChanged } from './writable.ts';

const LAN = { addresses: ['192.168.1.10:8118'], networks: ['192.168.1.0/24'] };
const NOBODY = { addresses: [], networks: [] };
const OWN = 'permit-access 127.0.0.1\npermit-access [::1]\n';
const SHARED = `listen-address 127.0.0.1:8118\nlisten-address 192.168.1.10:8118\n${OWN}permit-access 192.168.1.0/24\n`;

test.each([
  ['', 'socket-timeout 9\n'],
  ['Socket-Timeout\t 300  # caf\xe9\r\nx 1', 'Socket-Timeout\t 9  # caf\xe9\r\nx 1'],
  ['socket-timeout 1\nsocket-timeout \\\n  2\n', 'socket-timeout 1\nsocket-timeout \\\n  9\n'],
  ['#socket-timeout 1\rtoggle 1', '#socket-timeout 1\rtoggle 1\rsocket-timeout 9\r'],
  ['toggle 1 \\\n', 'toggle 1 \\\n\nsocket-timeout 9\n'],
])('a directive is set in %j', (before, after) => {
  expect(setDirective(before, 'socket-timeout', '9')).toBe(after);
});

test('a route for all sites goes before those for patterns, and after the one that it overrules', () => {
  const parent = { parent: { host: 'p', port: 1 } };
  const once = addRoute('# mine\nforward .a.test .\ntoggle 1\n', ['/'], parent);
  expect(once).toBe('# mine\nforward / p:1\nforward .a.test .\ntoggle 1\n');
  const twice = addRoute(addRoute(once, ['/'], {}), ['b.test', 'c.test'], parent);
  expect(showRoutes(twice).map(({ pattern, isOverruled }) => [pattern, isOverruled])).toEqual([
    ['/', true],
    ['/', false],
    ['.a.test', false],
    ['b.test', false],
    ['c.test', false],
  ]);
});

test('a route keeps its comment when it is changed or moved', () => {
  const text = 'forward  /caf\xe9  . # one\n# between\nforward b .';
  const first = routeAt(text, 1);
  expect(replaceRoute(text, first, '/café', { parent: { host: '::1', port: 2 } })).toBe(
    'forward  /caf\xe9  [::1]:2 # one\n# between\nforward b .',
  );
  expect(swapRoute(text, first, 'down')).toBe('forward b .\n# between\nforward  /caf\xe9  . # one\n');
  expect(swapRoute(text, first, 'up')).toBe(text);
});

test('whatever is typed is refused, or comes back as it was from one new line', () => {
  const unit = fc.constantFrom(...'aaaabbbb11..//#\\@:é€', '\n', '\r', ' ', '\u2028', '\x85', '\0');
  const typed = fc.string({ unit, minLength: 1, maxLength: 5 });
  let accepted = 0;
  const property = fc.property(typed, typed, typed, (pattern, user, password) => {
    let text: string;
    try {
      const route = readTypedRoute({ socks: { protocol: 'socks5', host: 'h', port: 1, user, password } });
      text = addRoute('toggle 1\r\n', [readPattern(pattern)], route);
    } catch (error) {
      expect(error).toBeInstanceOf(EditError);
      return;
    }
    accepted++;
    expect(directiveLines(text).map(({ name }) => name)).toEqual(['toggle', 'forward-socks5']);
    expect(showRoutes(text)[0]?.pattern).toBe(pattern);
    const [rule] = parseMainConfig(text, new Reporter('')).forwardRules;
    expect(rule?.route.socks?.credentials).toEqual({ user: textToBytes(user), password: textToBytes(password) });
  });
  fc.assert(property, { seed: 15, numRuns: 1500 });
  expect(accepted).toBeGreaterThan(50);
});

test.each([
  ['no lines', '', LAN, SHARED],
  ['the same again', SHARED, LAN, SHARED],
  ['the way back', SHARED, NOBODY, `listen-address 127.0.0.1:8118\n${OWN}`],
  ['nothing to take back', 'toggle 1\n', NOBODY, 'toggle 1\n'],
  ['back from every address', 'listen-address :8118\n', NOBODY, 'listen-address 127.0.0.1:8118\n'],
  [
    'a denial, which keeps the last word',
    'listen-address *:8118\npermit-access localhost\ndeny-access 192.168.1.5\n',
    { ...LAN, addresses: ['*:8118'] },
    'listen-address *:8118\npermit-access localhost\npermit-access 192.168.1.0/24\ndeny-access 192.168.1.5\n',
  ],
])('sharing: %s', (_name, before, sharing, after) => {
  expect(setSharing(before, sharing, 8118)).toBe(after);
});

test.each(['logfile /x', 'enable-external-filters 1', 'enable-edit-actions 1', 'blocklist /x', 'unknown 1'])(
  'the last check refuses to add or remove "%s"',
  (line) => {
    expect(() => requireOnlySettingsChanged('', line)).toThrow(EditError);
    expect(() => requireOnlySettingsChanged(line, '')).toThrow(EditError);
  },
);
