// What all scriptlets have in common.
import { type Case, script } from '../stage.ts';

export const HOSTILE_PAGE_CASES: Case[] = [
  {
    rules: ['nostif, nag', 'nano-stb, nag', 'no-fetch-if, /ads', 'no-xhr-if, /ads', 'json-prune, ads'],
    probe: `return [setTimeout, fetch, XMLHttpRequest.prototype.open, JSON.parse].map((each) =>
      [each.length, String(each).replace(/\\s+/g, ' '), Function.prototype.toString.call(each).includes('[native code]')])`,
    gives: Object.entries({ setTimeout: 1, fetch: 1, open: 2, parse: 2 }).map(([name, length]) => [
      length,
      `function ${name}() { [native code] }`,
      true,
    ]),
  },
  {
    rules: ['nostif, nag', 'aeld, ping, nag', 'set, late.flag, true', 'no-fetch-if, /ads', 'json-prune, ads'],
    probe: `RegExp.prototype.test = RegExp.prototype.exec = Function.prototype.toString = Function.prototype.apply = () => null;
      Reflect.apply = Reflect.get = Object.defineProperty = Object.keys = Object.hasOwn = Proxy = String = Response = null;
      setTimeout(() => ran.push('nag')); setTimeout(() => ran.push('work'));
      addEventListener('ping', () => ran.push('nag')); dispatchEvent(new Event('ping'));
      window.late = {}; await pause(5);
      return [ran, late.flag, await fetched('/ads?real'), JSON.parse('{"ads":1,"story":2}')]`,
    gives: [['work'], true, '', { story: 2 }],
  },
  {
    rules: [
      'aopr, MutationObserver',
      'acs, document.querySelectorAll',
      'aopr, broken',
      'set, broken.link, 1',
      'ra, title, p, asap stay',
    ],
    html: `<p id=a></p>${script('a.title = "t"')}`,
    probe: 'return a.title',
    gives: '',
  },
  {
    rules: ['nowoif', 'set, flag, true'],
    probe: `const inner = add('iframe').contentWindow;
      const innermost = inner.document.body.appendChild(document.createElement('iframe')).contentWindow;
      return [inner.open('/ad'), inner.flag, innermost.flag]`,
    gives: [null, true, true],
  },
  {
    rules: ['aopr, detector', 'no-fetch-if, /ads'],
    html: `<iframe srcdoc="<script>parent.answer = fetch('/ads?real'); detector; parent.survived = true</script>"></iframe>`,
    probe: 'await loaded; return [await (await answer).text(), typeof survived]',
    gives: ['', 'undefined'],
    isLax: true,
  },
];
