import { type Case, script } from '../stage.ts';

const NOTE_CLICKS = script('onclick = (event) => { ran.push(event.composedPath()[0].id) }');

export const BROWSING_CASES: Case[] = [
  {
    rules: [`trusted-click-element, '#a, 5, #late, 600000'`],
    html: `${NOTE_CLICKS}<button id=b></button><button id=a></button>`,
    probe: `await until(() => ran.length); add('button', { id: 'late' }); await until(() => ran.length > 1); return ran`,
    gives: ['a', 'late'],
  },
  {
    rules: [
      'trusted-click-element, #a, cookie:seen',
      'trusted-click-element, #host >>> button\\, 600000, !localStorage:/seen/',
    ],
    html: `${NOTE_CLICKS}<button id=a></button>`,
    probe: `add('div', { id: 'host' }).attachShadow({ mode: 'closed' }).append(document.createElement('button'));
      await until(() => ran.length); return ran`,
    gives: ['host'],
  },
  {
    rules: ['refresh-defuser'],
    html: '<meta http-equiv=Refresh content="0; url=/elsewhere">',
    probe: 'await loaded; await pause(200); return location.pathname',
    gives: '/',
    isTop: true,
  },
  {
    rules: ['window-close-if, /ad.html'],
    probe: `const [story, ad] = ['/story.html', '/ad.html'].map((path) => open(echo(path, '<!doctype html><title>t</title>')));
      await until(() => ad.closed && story.document.title); const { closed } = story; story.close(); return closed`,
    gives: false,
  },
  {
    rules: ['window.name-defuser'],
    probe: `const url = echo('/a.html', '<!doctype html><title>t</title>');
      const windows = [open(url, 'tracked'), add('iframe', { name: 'frame', src: url }).contentWindow];
      await until(() => windows.every((each) => each.document.title));
      const names = windows.map((each) => each.name); windows[0].close(); return names`,
    gives: ['', 'frame'],
  },
  {
    rules: ['disable-newtab-links'],
    html: `${NOTE_CLICKS}<a href=#a target=_self><b id=a></b></a><a id=b href=#b></a>`,
    probe: 'a.click(); const hash = location.hash; b.click(); return [hash, ran]',
    gives: ['', ['b']],
  },
  {
    rules: ['multiup'],
    html: `${NOTE_CLICKS}<form><button id=a link=#file></button><button id=b type=button></button></form>`,
    probe: 'a.click(); b.click(); return [location.hash, ran]',
    gives: ['#file', ['b']],
  },
  {
    rules: ['overlay-buster'],
    html: '<p id=a style="position:fixed;inset:0;margin:0"></p><p id=b style="position:fixed;inset:40%"></p><p id=c style="position:fixed;inset:0;margin:0"></p>',
    probe: `await until(() => !one('#c')); return [b.isConnected, document.body.style.overflow]`,
    gives: [true, 'auto'],
    isLax: true,
    isTop: true,
  },
];
