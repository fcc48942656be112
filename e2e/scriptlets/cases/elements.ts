import { type Case, script } from '../stage.ts';

const HREFS = "[...document.links].map((link) => link.getAttribute('href'))";
const pushes = (...names: string[]) => names.map((name) => script(`ran.push('${name}')`)).join('');

export const ELEMENT_CASES: Case[] = [
  {
    rules: ['rmnt, script, /n[a]g/, excludes, kept'],
    html: pushes('nag', 'work', 'nag kept'),
    probe: 'return ran',
    gives: ['work', 'nag kept'],
  },
  {
    rules: ['rmnt, #text, /^Advert/', 'rmnt, H2, Sponsor, stay, 1'],
    html: '<p>Advertisement</p><p>Story</p>',
    probe: `await loaded; add('p', { textContent: 'Advert' }); add('h2', { textContent: 'Sponsor' }); await pause();
      return [...document.querySelectorAll('p, h2')].map((each) => each.textContent)`,
    gives: ['', 'Story', 'Advert', ''],
  },
  {
    rules: ["rpnt, script, /'(n)ag'/, '$1' + 'ice', condition, push, sedCount, 2"],
    html: pushes('nag', 'work', 'nag', 'nag'),
    probe: 'return ran',
    gives: ['nice', 'work', 'nice', 'nag'],
  },
  {
    rules: ['trusted-rpnt, p, ad, no'],
    html: '<p>ad ad</p><b>ad</b>',
    probe: 'return document.body.innerText',
    gives: 'no no\n\nad',
  },
  {
    rules: ['ra, title|lang, .ad'],
    html: '<p class=ad title=a lang=en dir=ltr></p><p title=b></p>',
    probe: `await loaded; return [...document.querySelectorAll('p')].map((each) => each.getAttributeNames())`,
    gives: [['class', 'dir'], ['title']],
  },
  {
    rules: ['ra, title, , stay', 'ra, lang, p, asap stay', 'ra, dir, p, complete'],
    html: '<p id=a dir=ltr></p>',
    probe: `const early = a.dir; await loaded; a.title = a.lang = 'x'; await 0; const urgent = a.lang;
      await until(() => !a.title); return [early, a.dir, urgent, a.id]`,
    gives: ['ltr', '', '', 'a'],
  },
  {
    rules: ['rc, blur|locked, p, stay'],
    html: '<p id=a class="blur locked wide"></p><b id=b class=blur></b>',
    probe: `await loaded; await until(() => a.className === 'wide'); a.classList.add('blur');
      await until(() => a.className === 'wide'); return b.className`,
    gives: 'blur',
  },
  {
    rules: ['set-attr, p, title, [data-title]', 'set-attr, p, onclick, [data-title]', 'set-attr, p, tabindex, 007'],
    html: '<p id=a data-title=t></p><b id=b></b>',
    probe: `await loaded; const late = add('p'); await until(() => late.tabIndex === 7);
      return [a.title, a.tabIndex, a.hasAttribute('onclick'), b.tabIndex]`,
    gives: ['t', 7, false, -1],
  },
  {
    rules: ['trusted-set-attr, #a, title, any [words]'],
    html: '<p id=a></p><p id=b></p>',
    probe: 'await loaded; return [a.title, b.title]',
    gives: ['any [words]', ''],
  },
  {
    rules: ['href-sanitizer, a.text', 'href-sanitizer, a[title], [title]'],
    html: `<a class=text href=/1> http://a.test/ </a><a href=/1>picture</a><a class=text href=/2>two words</a>
      <a class=text href=/3>javascript:ran</a><a href=/4 title=http://b.test></a><a href=/5>http://c.test/</a>`,
    probe: `await loaded; return ${HREFS}`,
    gives: ['http://a.test/', 'http://a.test/', '/2', '/3', 'http://b.test/', '/5'],
  },
  {
    rules: [
      'href-sanitizer, .a, ?to?u',
      'href-sanitizer, .b, ?to -base64',
      'urlskip, .c, /go.(.*)/ +https',
      'urlskip, .d, # -uricomponent',
    ],
    html: `<a class=a href="/?to=http://x.test/%3Fu=http://a.test/"></a><a class=b href="/?to=${btoa('http://b.test/')}"></a>
      <a class=c href=/go/c.test></a><a class=d href=#http%3A//d.test></a><a class=a href=/?other></a>`,
    probe: `await loaded; const late = add('a', { className: 'c', href: '/go/e.test' });
      await until(() => late.host === 'e.test'); return ${HREFS}`,
    gives: ['http://a.test/', 'http://b.test/', 'https://c.test/', 'http://d.test/', '/?other', 'https://e.test/'],
  },
  {
    rules: ['spoof-css, #a, display, block, clip-path, inset(1px), _recth, 90'],
    html: '<p id=a hidden></p><p id=b hidden></p>',
    probe: `return [a, b].map((each) => { const style = getComputedStyle(each);
      return [style.display, style.getPropertyValue('clip-path'), style.position, each.getBoundingClientRect().height] })`,
    gives: [
      ['block', 'inset(1px)', 'static', 90],
      ['none', 'none', 'static', 0],
    ],
  },
  {
    rules: ['trusted-create-html, #a, <b>bait</b>', 'trusted-create-html, body, <i></i>, 1'],
    html: '<p id=a></p><p id=b></p>',
    probe: `await until(() => !one('i')); return [a.innerHTML, b.innerHTML]`,
    gives: ['<b>bait</b>', ''],
  },
];
