import type { Case } from '../stage.ts';

const FEED = { ads: 1, story: 2 };
const TEXT = JSON.stringify(FEED);
const WITHOUT = '{"story":2}';
const ZEROED = '{"ads":0,"story":2}';

function parsed(rule: string, ...pairs: [before: unknown, after: unknown][]): Case {
  const texts = pairs.map(([before]) => JSON.stringify(before));
  return {
    rules: [rule],
    probe: `return ${JSON.stringify(texts)}.map((text) => JSON.parse(text))`,
    gives: pairs.map(([, after]) => after),
  };
}

const ASK = {
  'fetch-response': 'fetched(echo(path, body))',
  'xhr-response': '(await sent(echo(path, body))).responseText',
  'fetch-request': "fetched(new Request(path, { method: 'POST', body }))",
  'xhr-request': "(await sent(path, { method: 'POST', body })).responseText",
};

function exchanged(rule: string, way: string, body: string, edited: string): Case {
  return {
    rules: [`${rule}, propsToMatch, /feed`],
    probe: `const body = ${JSON.stringify(body)}; const ask = async (path) => ${way};
      return [await ask('/feed'), await ask('/other')]`,
    gives: [edited, body],
  };
}

function exchangeCases([name, way]: [string, string]): Case[] {
  const edits = [
    exchanged(`json-edit-${name}, .ads`, way, TEXT, WITHOUT),
    exchanged(`trusted-json-edit-${name}, .ads=0`, way, TEXT, ZEROED),
  ];
  if (name.endsWith('request')) return edits;
  return [
    ...edits,
    exchanged(`json-prune-${name}, ads, story`, way, TEXT, WITHOUT),
    exchanged(`jsonl-edit-${name}, .ads`, way, `${TEXT}\r\nplain\r\n${TEXT}`, `${WITHOUT}\r\nplain\r\n${WITHOUT}`),
    exchanged(`trusted-jsonl-edit-${name}, .ads=0`, way, `${TEXT}\n{ }`, `${ZEROED}\n{ }`),
  ];
}

export const JSON_CASES: Case[] = [
  parsed('json-prune, ads a.b', [{ ads: 1, a: { b: 1, c: 2 } }, { a: { c: 2 } }], [{ b: 1 }, { b: 1 }], [null, null]),
  parsed('json-prune, *, ads.url', [{ ads: { url: 1 }, b: 1 }, {}], [FEED, FEED]),
  parsed('json-prune, list.[].ad map.*.ad', [
    { list: [{ ad: 1, id: 1 }, 2], map: { a: { ad: 1 }, ad: 1 } },
    { list: [{ id: 1 }, 2], map: { a: {}, ad: 1 } },
  ]),
  parsed('json-prune, list.[-].is.ad map.{-}.ad', [
    { list: [{ is: { ad: 1 } }, { is: {} }, { is: { ad: 0 } }], map: { a: { ad: 1 }, b: {} } },
    { list: [{ is: {} }], map: { b: {} } },
  ]),
  {
    rules: ['json-prune, ads, , loadPlayer'],
    probe: `const loadPlayer = () => JSON.parse('${TEXT}'); return [loadPlayer(), JSON.parse('${TEXT}')]`,
    gives: [{ story: 2 }, FEED],
  },
  {
    rules: ['json-prune-xhr-response, ads'],
    probe: `return [(await sent(echo('/a', ${TEXT}), { responseType: 'json' })).response, (await sent('/a?{ads')).response]`,
    gives: [{ story: 2 }, '{ads'],
  },
  {
    rules: ['evaldata-prune, ads'],
    probe: `return [eval('(${TEXT})'), eval('1')]`,
    gives: [{ story: 2 }, 1],
    isLax: true,
  },
  {
    rules: ['trusted-prune-outbound-object, structuredClone, ads, story'],
    probe: `return [structuredClone(${TEXT}), structuredClone({ ads: 1 })]`,
    gives: [{ story: 2 }, { ads: 1 }],
  },
  {
    rules: ['trusted-prune-inbound-object, Object.keys, 1, ads, , dontOverwrite, 1'],
    probe: `const feed = ${TEXT}; return [Object.keys(feed), feed]`,
    gives: [['story'], FEED],
  },
  parsed('json-edit, ..items.*[?.kind=="ad"]', [
    { page: { items: [{ kind: 'ad' }, { kind: 'story' }, { kind: 'ad' }] }, kind: 'ad' },
    { page: { items: [{ kind: 'story' }] }, kind: 'ad' },
  ]),
  parsed(`json-edit, "$.list[0,-1]['a b']"`, [
    { list: [{ 'a b': 1 }, { 'a b': 2 }, { 'a b': 3 }] },
    { list: [{}, { 'a b': 2 }, {}] },
  ]),
  parsed('json-edit, [?!.id]', [[{ id: 1 }, { ad: 1 }], [{ id: 1 }]]),
  parsed('json-edit, [?@.price<10][?.url^="http"][?.tag=/^AD/i]', [
    [
      { price: 9, url: 'http:', tag: 'ad' },
      { price: 10, url: 'http:', tag: 'ad' },
      { price: 9, url: '/', tag: 'ad' },
    ],
    [
      { price: 10, url: 'http:', tag: 'ad' },
      { price: 9, url: '/', tag: 'ad' },
    ],
  ]),
  parsed('trusted-json-edit, ..client[?.screen=="A"]+={"ads":false}', [
    [{ client: { screen: 'A' } }, { client: { screen: 'B' } }],
    [{ client: { screen: 'A', ads: false } }, { client: { screen: 'B' } }],
  ]),
  parsed(`trusted-json-edit, '.*=repl({"regex":"ad+","flags":"g","replacement":"-"})'`, [
    ['add ad', 1],
    ['- -', 1],
  ]),
  ...(
    [
      ['edit-outbound-object, structuredClone, .ads', { story: 2 }],
      ['trusted-edit-outbound-object, structuredClone, .ads=0', { ads: 0, story: 2 }],
      ['edit-inbound-object, structuredClone, 0, .ads', { story: 2 }],
      ['trusted-edit-inbound-object, structuredClone, -1, .ads=0', { ads: 0, story: 2 }],
    ] as const
  ).map(([rule, edited]) => ({
    rules: [rule],
    probe: `return [structuredClone(${TEXT}), structuredClone({ story: 1 })]`,
    gives: [edited, { story: 1 }],
  })),
  ...Object.entries(ASK).flatMap(exchangeCases),
];
