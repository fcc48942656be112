import { type Case, script } from '../stage.ts';

/** Gives what `expression` is in a second page of the site, which the rules meet after `prepare` has run. */
function onSecondVisit(prepare: string, expression: string) {
  return `${prepare};
    const frame = add('iframe', { src: echo('/a.html', '<!doctype html><title>t</title>') });
    await until(() => frame.contentDocument.title); return ${expression}`;
}

const COOKIES = "document.cookie.split('; ').sort()";

function reloaded(rule: string, cookie: string): Case {
  return {
    rules: [rule],
    html: script("const [{ type }] = performance.getEntriesByType('navigation')"),
    probe: `await until(() => type === 'reload'); await loaded; return document.cookie`,
    gives: cookie,
  };
}

function storageCases(area: string): Case[] {
  const items = `({ ...${area}Storage })`;
  return [
    {
      rules: ['seen, true', 'list, emptyArr', 'count, -3', 'note'].map((item) => `set-${area}-storage-item, ${item}`),
      probe: `return ${items}`,
      gives: { seen: 'true', list: '[]', count: '-3', note: '' },
    },
    {
      rules: [`set-${area}-storage-item, /^ad/, $remove$`, `set-${area}-storage-item, id, $remove$`],
      probe: onSecondVisit(`Object.assign(${area}Storage, { ad1: 1, ad2: 1, id: 1, idea: 1 })`, items),
      gives: { idea: '1' },
    },
    {
      rules: [`trusted-set-${area}-storage-item, state, {"at":$now$}`],
      probe: `return [Object.keys(${area}Storage), Math.abs(JSON.parse(${area}Storage.state).at - Date.now()) < 1e6]`,
      gives: [['state'], true],
    },
  ];
}

export const STORAGE_CASES: Case[] = [
  {
    rules: ['set-cookie, consent, Rejected', 'set-cookie, a;b, 1', 'set-cookie, kept, 1, , dontOverwrite, 1'],
    probe: onSecondVisit("document.cookie = 'kept=old'; document.cookie = 'consent=old'", COOKIES),
    gives: ['a%3Bb=1', 'consent=Rejected', 'kept=old'],
  },
  {
    rules: [
      'trusted-set-cookie, seen, a;b, 1year',
      'trusted-set-cookie, at, $currentISODate$',
      'trusted-set-cookie, gone, 1, 0',
    ],
    probe: String.raw`return ${COOKIES}.map((each) => each.replace(/=\d{4}-.*Z/, '=date'))`,
    gives: ['at=date', 'seen=a%3Bb'],
  },
  reloaded('set-cookie-reload, consent, ok', 'consent=ok'),
  reloaded('trusted-set-cookie-reload, consent, any', 'consent=any'),
  {
    rules: ['remove-cookie, /^track/'],
    probe: onSecondVisit(
      "for (const each of ['track1=1', 'track2=1; domain=' + location.host, 'login=1']) document.cookie = each",
      COOKIES,
    ),
    gives: ['login=1'],
  },
  {
    rules: ['cookie-remover, meter, when, scroll'],
    probe: `document.cookie = 'meter=1'; document.cookie = 'login=1'; document.dispatchEvent(new Event('scroll'));
      await until(() => !document.cookie.includes('meter')); return document.cookie`,
    gives: 'login=1',
  },
  ...['local', 'session'].flatMap(storageCases),
];
