const MAX_SPELLINGS = 8;
/** A character, or a choice of plain texts in brackets; either may be optional. */
const PIECE = /(?:([^\\.*+?^$|()[\]{}]|\\[^a-z\d])|\((?:\?:)?((?:[^\\()]|\\.)*)\))(\??)/giy;

function choicesIn(group: string): string[] | undefined {
  const choices = group.split(/(?<!\\)\|/).map(spellingsOf);
  return choices.every((each) => each !== undefined) ? choices.flat() : undefined;
}

/** All the texts that an expression matches, where they are few and it uses only choices and `?`. */
export function spellingsOf(expression: string): string[] | undefined {
  let texts = [''];
  let length = 0;
  for (const [piece, character, group = '', optional] of [...expression.matchAll(PIECE)]) {
    const choices = character === undefined ? choicesIn(group) : [character.slice(-1)];
    if (!choices) return undefined;
    const endings = optional ? ['', ...choices] : choices;
    texts = texts.flatMap((text) => endings.map((ending) => text + ending));
    if (texts.length > MAX_SPELLINGS) return undefined;
    length += piece.length;
  }
  return length === expression.length ? [...new Set(texts)] : undefined;
}
