import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { tags } from '@lezer/highlight';
import type { RuleFile } from '../../../../shared/api/editor.ts';
import { DEVICE_KEYWORDS } from '../../../../shared/devices/devices-file.ts';
import { FILTER_LINE_WORDS } from '../../../../shared/syntax/filter-file.ts';

interface State {
  /** Whether the line is a list of actions: a heading, an alias, or the continuation of one. */
  isList: boolean;
  continues: boolean;
  inAliases: boolean;
}

const COMMENT = /^#.*/;
const UP_TO_COMMENT = /^(?:\\#|[^#])+/;
const FILTER_LINE_WORD = new RegExp(`^\\s*(${FILTER_LINE_WORDS.join('|')})(?=\\s|$)`);
const DEVICE_KEYWORD = new RegExp(`^\\s*(${DEVICE_KEYWORDS.join('|')})(?=\\s|$)`, 'i');

function listToken(stream: StringStream): string | null {
  const isAfterWord = /[^\s{]/.test(stream.string.charAt(stream.pos - 1));
  if (isAfterWord && stream.match(/^\{(?:\\.|[^}#])*\}?/)) return 'string';
  if (stream.match(/^[{}=\\]/)) return 'punctuation';
  if (stream.match(/^\+[^\s{}#=\\]*/)) return 'inserted';
  if (stream.match(/^-[^\s{}#=\\]*/)) return 'deleted';
  if (stream.match(/^[^\s{}#=\\]+/)) return 'keyword';
  stream.next();
  return null;
}

function actionsToken(stream: StringStream, state: State): string | null {
  if (stream.sol()) {
    const special = /^\s*\{\{\s*(\w*)/.exec(stream.string);
    const isHeading = !state.continues && /^\s*\{/.test(stream.string);
    if (isHeading) state.inAliases = special?.[1]?.toLowerCase() === 'alias';
    state.isList = isHeading || state.inAliases || (state.continues && state.isList);
    state.continues = stream.string.endsWith('\\');
    if (special && stream.match(UP_TO_COMMENT)) return 'heading';
  }
  if (stream.eatSpace()) return null;
  if (stream.match(COMMENT)) return 'comment';
  if (state.isList) return listToken(stream);
  if (stream.match(/^[A-Z-]+(?:TAG|PATTERN):|^TAG:/)) return 'keyword';
  if (stream.match(/^\/(?:\\#|[^#])*/)) return 'string';
  if (!stream.match(/^(?:\\#|[^#/])+/)) stream.next();
  return null;
}

function filterToken(stream: StringStream, state: { delimiter: string }): string | null {
  if (stream.sol()) {
    if (stream.match(/^\s*[A-Z-]*(?:FILTER|TAGGER):\s*[^\s#]*/)) {
      state.delimiter = '';
      return 'heading';
    }
    if (stream.match(FILTER_LINE_WORD)) {
      state.delimiter = '';
      return 'keyword';
    }
    const job = stream.match(/^\s*s[^\w\s#\\]/);
    if (job) state.delimiter = stream.current().slice(-1);
    if (job) return 'keyword';
  }
  if (stream.match(COMMENT)) return 'comment';
  if (state.delimiter === '') return stream.match(UP_TO_COMMENT) ? 'string' : null;
  if (stream.eat(state.delimiter)) return 'keyword';
  if (stream.match(/^\$(?:\d+|&)/)) return 'inserted';
  if (stream.match(/^\\./)) return 'string';
  stream.next();
  return null;
}

function blocklistToken(stream: StringStream): string | null {
  if (stream.sol()) {
    if (stream.match(/^\s*!#(if|else|endif|include)\b.*/)) return 'heading';
    if (stream.match(/^\s*(!|#\s|#$|\[Adblock).*/)) return 'comment';
    if (stream.match(/^\s*@@/)) return 'inserted';
  }
  if (stream.match(/^#@?(\$\?|[$?%])?#.*/)) return 'string';
  if (stream.match(/^\$~?[\w-].*/)) return 'keyword';
  if (stream.match(/^[|^*]+/)) return 'punctuation';
  stream.next();
  return null;
}

function devicesToken(stream: StringStream): string | null {
  if (stream.sol()) {
    if (stream.match(/^\s*device\s(?:\\#|[^#])*/i)) return 'heading';
    if (stream.match(DEVICE_KEYWORD)) return 'keyword';
  }
  if (stream.match(COMMENT)) return 'comment';
  stream.match(UP_TO_COMMENT);
  return null;
}

const colours = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.comment, color: 'var(--dim)', fontStyle: 'italic' },
    { tag: tags.heading, color: 'var(--info)', fontWeight: '700' },
    { tag: tags.keyword, color: 'var(--info)', fontWeight: '600' },
    { tag: tags.inserted, color: 'var(--accent-text)', fontWeight: '600' },
    { tag: tags.deleted, color: 'var(--danger)', fontWeight: '600' },
    { tag: tags.string, color: 'var(--warning)' },
    { tag: tags.punctuation, fontWeight: '700' },
  ]),
);

const languageData = { commentTokens: { line: '#' } };

export const LANGUAGES: Readonly<Record<RuleFile['kind'], Extension>> = {
  actions: [
    colours,
    StreamLanguage.define<State>({
      startState: () => ({ isList: false, continues: false, inAliases: false }),
      token: actionsToken,
      languageData,
    }),
  ],
  filter: [colours, StreamLanguage.define({ startState: () => ({ delimiter: '' }), token: filterToken, languageData })],
  list: [colours, StreamLanguage.define({ token: blocklistToken, languageData: { commentTokens: { line: '!' } } })],
  devices: [colours, StreamLanguage.define({ token: devicesToken, languageData })],
};
