import fc from 'fast-check';

const comment = fc.constantFrom('# plain', '# caf\xe9', '# caf\xc3\xa9 \xff\xfe', '#{ +block }', '  # \\# {', '#');
const blank = fc.constantFrom('', ' ', '\t');
const pattern = fc.constantFrom(
  ['.a.test'],
  ['  b.test/x\\#y  # why \xe9'],
  ['/caf\xc3\xa0'],
  ['c.test/long\\', 'er'],
  ['# continued \\', 'd.test'],
  ['TAG:^x#tight'],
);
const heading = fc.constantFrom(
  ['{+block}'],
  ['{}'],
  [' { +Block{Caf\xe9 \\# \\} x}   shop } # tail'],
  ['{ \\', '  +filter{a} # first \\', '# on its own \\', '  -hide-referer \\', '  shop \\', '}'],
  ['{+filter{a}+filter{b} \\', '-blo\\', 'ck}'],
  ['{ shop\\', ' +filter{b}# tight\\', '}'],
);
const filler = fc.oneof(comment, blank).map((line) => [line]);
const section = fc
  .tuple(fc.array(filler, { maxLength: 2 }), heading, fc.array(fc.oneof(pattern, filler), { maxLength: 4 }))
  .map((parts) => parts.flat(2));
const ALIASES = ['{{alias}}', 'shop = -block \\', '   -filter{a} # caf\xe9', 'more=shop +filter{c}'];
const lineEnds = fc.constantFrom(['\n'], ['\r\n'], ['\r'], ['\n', '\r\n', '\r\n', '\r', '\r\n']);

/** Valid actions files with all the oddities that real ones have. */
export const actionsFiles = fc
  .tuple(fc.array(section, { minLength: 1, maxLength: 4 }), lineEnds, fc.constantFrom('end', 'none', 'dangling'))
  .map(([sections, ends, ending]) => {
    const text = [...ALIASES, ...sections.flat()].map((line, index) => line + ends[index % ends.length]).join('');
    if (ending === 'end') return text;
    return text.replace(/[\r\n]+$/, ending === 'none' ? '' : ' \\');
  });

/** Values that try to leave their place. */
export const awkwardValues = fc
  .array(fc.constantFrom('a', ' ', '#', '\\', '}', '{', '\n', '\r', '\0', '\xe9', '=', '+block'), { maxLength: 5 })
  .map((parts) => parts.join(''));
