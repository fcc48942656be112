// Each case has a section of one page to itself, for which "&" stands in its rule. What counts is the text left to see.

export type Case = readonly [rule: string, html: string, seen: string, change?: string, seenThen?: string];

const AB = '<p>a</p><p>b</p>';
const BOLD_A = '<p><b>a</b></p><p>b</p>';
const NESTED = '<div class=x>a<p>b<b>c</b></p></div>d';
const SHOUT = 'text-transform: uppercase !important';
const SWAP_TEXTS = "section.lastChild.textContent = 'a'; section.firstChild.textContent = 'c'";

export const STYLES = `.off{display:none} .fixed{position:fixed} .wide{width:300px} #strong.strong{display:block!important}
.before::before{content:"Ad"} .after::after{content:"Ad"}`;

export const CASES: readonly Case[] = [
  ['##& p:has(> b)', BOLD_A, 'b'],
  ['##& .strong', '<p id=strong class=strong>a</p>b', 'b'],
  ['##& p[title*="url("]', '<p title="url(x)">a</p>b', 'b'],
  ['##& p:has-text(a)', `${AB}<p>A</p>`, 'b A', SWAP_TEXTS, 'c b'],
  ['##& p:has-text(/^[AB]$/i)', `${AB}<p>ab</p>`, 'ab'],
  ['##& p:has-text(" (x)")', '<p>a (x)</p><p>(x)</p>', '(x)'],
  ['##& p:has-text(1.5 €)', '<p>1.5 €</p><p>105 €</p>', '105 €'],
  ['##& p:has-text(z)', AB, 'a b', "section.firstChild.firstChild.data = 'z'", 'b'],
  ['##& p:contains(a)', AB, 'b'],
  ['#?#& p:-abp-contains(a)', AB, 'b'],
  ['#?#& p:-abp-has(b)', BOLD_A, 'b'],
  ['#?#& p[-ext-has="b"]', BOLD_A, 'b'],
  ['##& p:if(b)', BOLD_A, 'b'],
  ['##& p:if-not(b)', BOLD_A, 'a'],
  ['##& p:has(> b:has-text(a))', `${BOLD_A}<p><i><b>a</b></i></p>`, 'b a'],
  ['##& p:has(+ p:has-text(b))', AB, 'b'],
  ['##& div:has(p:has(b))', NESTED, 'd'],
  ['##& p:not(:has-text(a))', AB, 'a'],
  ['##& p:not(:has(b:has-text(a)))', BOLD_A, 'a'],
  ['##& p:has-text(a) + p', `${AB}<p>c</p>`, 'a c'],
  ['##& p:has-text(a) ~ p', `${AB}<p>c</p>`, 'a'],
  ['##& div:has-text(a) > p b', NESTED, 'a b d'],
  ['##& p:has-text(a):not(.y)', '<p>a1</p><p class=y>a2</p>', 'a2'],
  ['##& > :has-text(a)', AB, 'b'],
  ['##& b, & i:has-text(x)', '<b>x</b> <b>1</b> <i>x</i> <i>2</i>', '1 2'],
  ['##& p:matches-attr(/^data-\\d+$/)', '<p data-1>a</p><p data-x>b</p>', 'b'],
  ['##& p:matches-attr("title"="/^ad/")', '<p title=ads>a</p><p title=bad>b</p>', 'b'],
  ['##& p:matches-attr(title=ad)', '<p title=ads>a</p>b', 'a b', "section.firstChild.title = 'ad'", 'b'],
  ['##& p:matches-css(position: fixed)', '<p class=fixed>a</p>b', 'b', "section.firstChild.className = ''", 'a b'],
  [
    '##& p:matches-css(display: block):matches-css(width: /^30/)',
    '<p class=wide>a</p><p>b</p>',
    'b',
    'section.append("c")',
    'b c',
  ],
  ['##& p:matches-css-before(content: /Ad/)', '<p class=before>a</p><p class=after>b</p>', 'b'],
  ['##& p:matches-css-after(content: "Ad")', '<p class=before>a</p><p class=after>b</p>', 'a'],
  ['##& p:matches-css(after, content: /Ad/)', '<p class=before>a</p><p class=after>b</p>', 'a'],
  ['##& p:matches-media((min-width: 1px)):has-text(a)', AB, 'b'],
  ['##& p:matches-media((max-width: 1px))', AB, 'a b'],
  ['##:matches-path(/cases) & p:first-child', AB, 'b'],
  ['##:matches-path(/\\?later$/) & p', AB, 'a b', "history.pushState(0, '', '?later')", ''],
  ['##:not(:matches-path(/cases)) & p', AB, 'a b'],
  ['##& p:matches-prop(dataset.kind=/^ad/)', '<p data-kind=ads>a</p><p>b</p>', 'b'],
  ['##& p:matches-prop(slot1.id)', AB, 'a b', "section.firstChild.slot1 = { id: 0 }; section.append('c')", 'b c'],
  ['##& p:min-text-length(3)', '<p>abc</p><p>ab</p>', 'ab'],
  ['##& div:shadow(.x)', '<div><template shadowrootmode=open><slot class=x></slot></template>a</div>b', 'b'],
  ['##& b:upward(1)', NESTED, 'a d'],
  ['##& b:upward(.x)', NESTED, 'd'],
  ['##& b:nth-ancestor(2)', NESTED, 'd'],
  ['##& p:watch-attr(style):matches-attr(style=/red/)', AB, 'a b', "section.firstChild.style.color = 'red'", 'b'],
  ['##& b:xpath(..)', NESTED, 'a d'],
  ['##:xpath(//p[@title=":)"])', '<p title=":)">a</p>b', 'b'],
  [`##& p:first-child:style(${SHOUT})`, AB, 'A b'],
  [`##& p:has-text(a):style(${SHOUT})`, AB, 'A b', SWAP_TEXTS, 'c A'],
  [`#$#& p:first-child { ${SHOUT} }`, AB, 'A b'],
  ['#$?#& p:contains(a) { remove: true; }', AB, 'b'],
  ['##& p.x:remove()', '<p class=x>a</p><p>b</p>', 'b', 'section.append(section.children.length)', 'b 1'],
  ['##& p:remove-attr(hidden)', '<p hidden>a</p>b', 'a b', 'section.firstChild.hidden = true', 'a b'],
  ['##& p:has-text(a):remove-attr(/^hid/)', '<p hidden>a</p><p hidden>b</p>', 'a'],
  ['##& p:remove-class(off)', '<p class="x off">a</p>b', 'a b'],
  ['##& p:remove-class(/^of/)', '<p class=off>a</p>b', 'a b'],
  ['##& p:xpath(//[)', AB, 'a b'],
  ['##& p:-moz-only:has-text(a)', AB, 'a b'],
  ['##^& p:has-text(A)', AB, 'b', 'section.append(section.children.length)', 'b 1'],
  ['##^& b:upward(p)', NESTED, 'a d'],
];

export function rulesOf(cases: readonly Case[], site: string): string {
  return cases.map(([rule], at) => site + rule.replaceAll('&', `#case${at}`)).join('\n');
}

export function sectionsOf(cases: readonly Case[]): string {
  return cases.map(([, html], at) => `<section id=case${at}>${html}</section>`).join('');
}

/** Defines `change()`, which makes each case's change. */
export function scriptOf(cases: readonly Case[]): string {
  const blocks = cases.map(([, , , change], at) => (change ? `{ const section = case${at}; ${change} }` : ''));
  return `function change() { ${blocks.join('')} }`;
}
