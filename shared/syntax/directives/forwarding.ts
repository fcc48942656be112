import { parseUrlPattern } from '../../rules/pattern.ts';
import { findPatternMistake } from '../../rules/pattern-mistakes.ts';
import { splitWords } from '../../text/bytes.ts';
import { ParseError } from '../diagnostics.ts';
import { parseRoute } from '../route.ts';
import { type Directive, type Directives, flag, integer, requireValue, seconds } from './directive.ts';

function forwardRule(help: string): Directive {
  return {
    help,
    vital: true,
    read: (settings, line) => {
      const [patternText = '', ...words] = splitWords(requireValue(line));
      const route = parseRoute(line.name, words);
      const pattern = parseUrlPattern(patternText);
      settings.forwardRules.push({ file: line.file, line: line.source.number, pattern, route });
      const mistake = findPatternMistake(patternText);
      // Privoxy loads such a line too, and lists of routes often have a few.
      if (mistake) throw new ParseError(mistake.message, { harmless: true });
    },
  };
}

export const FORWARDING_DIRECTIVES: Directives = {
  forward: forwardRule(
    '`PATTERN [USER:PASSWORD@]PARENT[:PORT]`, or `PATTERN .` for a direct connection. The last match wins.',
  ),
  'forward-socks4': forwardRule('`PATTERN SERVER[:PORT] PARENT`, with `.` for no parent. Names are looked up here.'),
  'forward-socks4a': forwardRule('The same, but the SOCKS server looks names up.'),
  'forward-socks5': forwardRule('The same with SOCKS 5; the server may be written `USER:PASSWORD@SERVER`.'),
  'forward-socks5t': forwardRule("As `forward-socks5`. Tor's optimistic data is not used."),
  'forwarded-connect-retries': {
    help: 'How often to try again when a connection through a parent or SOCKS server fails. Default: 0.',
    read: integer('forwardedConnectRetries', 0, 1000),
  },
  'enable-proxy-authentication-forwarding': {
    help: 'Passes `Proxy-Authorization` and `Proxy-Authenticate` on. Default: 0.',
    read: flag('forwardProxyAuthentication'),
  },
  'keep-alive-timeout': {
    help: 'Seconds that an idle connection stays open; 0 turns keep-alive off. Default: 180.',
    read: seconds('keepAliveTimeout', 0),
  },
  'default-server-timeout': {
    help: 'Seconds that a site is assumed to keep an idle connection, where it does not say. Default: 4.',
    read: seconds('defaultServerTimeout', 0),
  },
  'connection-sharing': {
    help: 'Lets client connections reuse the outgoing connections of others, except one with an NTLM or Negotiate login. Default: 0.',
    read: flag('connectionSharing'),
  },
  'socket-timeout': {
    help: 'Seconds of silence after which a connection is given up. Default: 300.',
    read: seconds('socketTimeout', 0),
  },
};
