// Where HTML lets tags be left out. These are the common cases of a browser's tree construction, not all of them.

const names = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

const BLOCK_NAMES = `address article aside blockquote center dd details dialog div dl dt fieldset figcaption figure footer
  form h1 h2 h3 h4 h5 h6 header hgroup hr li main menu nav ol p pre section summary table ul`;
const WALL_NAMES = 'caption html object table td template th';

export const VOID = names('area base br col embed frame hr img input link meta param source track wbr');
export const IN_HEAD = names('base link meta noframes noscript script style template title');
/** These end only with the page: a browser puts what follows their end tags into them. */
export const LASTING = names('html head body');
export const FOREIGN = names('svg math');

const WALLS = names(WALL_NAMES);
const BLOCKS_AND_WALLS = names(`${BLOCK_NAMES} ${WALL_NAMES}`);
const TABLE_PARTS = names('caption table tbody td tfoot th thead tr');
const TABLE = names('table template');

/** Which open elements a tag ends, and at which the search for them stops. */
export interface Ending {
  readonly ends: ReadonlySet<string>;
  readonly stopsAt: ReadonlySet<string>;
}

function endings(starters: string, ends: string, stopsAt: string): [string, Ending][] {
  const ending = { ends: names(ends), stopsAt: names(stopsAt) };
  return [...names(starters)].map((name) => [name, ending]);
}

const ENDED_BY_START = new Map([
  ...endings(BLOCK_NAMES, 'p', `${WALL_NAMES} button`),
  ...endings('li', 'li p', `${WALL_NAMES} menu ol ul`),
  ...endings('dd dt', 'dd dt p', `${WALL_NAMES} dl`),
  ...endings('a', 'a', `${WALL_NAMES} ${BLOCK_NAMES}`),
  ...endings('option', 'option', 'datalist optgroup select'),
  ...endings('optgroup', 'optgroup option', 'select'),
  ...endings('td th', 'td th', 'table template tr'),
  ...endings('tr', 'td th tr', 'table template'),
  ...endings('tbody tfoot thead', 'caption colgroup tbody td tfoot th thead tr', 'table template'),
]);

export function endingOfStartTag(name: string): Ending | undefined {
  return ENDED_BY_START.get(name);
}

/** An end tag does not reach an element beyond one of these. */
export function wallsOfEndTag(name: string): ReadonlySet<string> {
  if (TABLE_PARTS.has(name)) return TABLE;
  return name === 'span' ? BLOCKS_AND_WALLS : WALLS;
}
