import { describe, expect, it } from 'vitest';
import { checkRules } from '../shared/lint/check-rules.ts';
import { compileActions } from '../shared/rules/actions-compiler.ts';
import { FilterSet, findMissingFilters } from '../shared/rules/filter-set.ts';
import {
  applyPreset,
  findDefaultsSection,
  findPreset,
  PRESET_NAMES,
  type PresetName,
  presetInForce,
} from '../shared/rules/presets.ts';
import { unguarded } from '../shared/rules/regex-guard.ts';
import { RuleSet } from '../shared/rules/rule-set.ts';
import { actionsFor, rulesOf, targetOf } from '../shared/rules/test-support/rules.ts';
import { runSteps } from '../shared/steps.ts';
import { parseFilterFile } from '../shared/syntax/filter-file.ts';
import { defaultFilters, readShipped, runFilter } from './test-support/shipped.ts';

const ACTIONS_FILES = ['standard.action', 'default.action', 'user.action'];
const FILTER_FILES = ['default.filter', 'user.filter'];
const files = ACTIONS_FILES.map((name) => compileActions(name, readShipped(name)));

function defaultActionWith(name: PresetName) {
  const defaults = findDefaultsSection(files);
  const preset = findPreset(files, name);
  if (!defaults || !preset) throw new Error(`${name} cannot be applied`);
  return applyPreset(readShipped('default.action'), defaults, preset);
}

function rulesWith(name: PresetName, userRules = '') {
  return rulesOf(readShipped('standard.action'), defaultActionWith(name), readShipped('user.action') + userRules);
}

/** In the user's files an example is a comment with no space after its hash sign. */
function withExamples(name: string) {
  return readShipped(name).replace(/^#(?=[^#\s])/gm, '');
}

describe('the shipped files', () => {
  it.each([...ACTIONS_FILES, ...FILTER_FILES])('%s is plain ASCII', (name) => {
    expect(readShipped(name)).toMatch(/^[\n -~]+$/);
  });

  it('load with no error or warning', () => {
    expect(files.flatMap((file) => [...file.diagnostics, ...findMissingFilters(file, defaultFilters)])).toEqual([]);
    expect(FILTER_FILES.flatMap((name) => parseFilterFile(name, readShipped(name)).diagnostics)).toEqual([]);
  });

  it('give user.action the aliases of default.action, and no rule', () => {
    const [, defaults, user] = files;
    expect(user?.aliases).toEqual(defaults?.aliases);
    expect(user?.sections).toEqual([]);
  });

  it('have examples in user.action that work once uncommented', () => {
    const examples = compileActions('user.action', withExamples('user.action'));
    expect([...examples.diagnostics, ...findMissingFilters(examples, defaultFilters)]).toEqual([]);
    expect(actionsFor(rulesOf(withExamples('user.action')), 'distraction.example')).toContain(
      '+block{I have work to do.}',
    );
  });

  it('have examples in user.filter that work once uncommented', () => {
    const filters = new FilterSet(parseFilterFile('user.filter', withExamples('user.filter')).filters);
    expect(runFilter('filter', 'hide-newsletter-box', '</head>', filters).text).toContain('.newsletter-box{');
    const header = runFilter('server-header-filter', 'show-in-browser', 'Content-Disposition: attachment', filters);
    expect(header.text).toBe('Content-Disposition: inline');
  });
});

describe('the presets', () => {
  const cautious = [
    '+change-x-forwarded-for{block}',
    '+hide-from-header{block}',
    '+limit-connect{80,443}',
    '+set-image-blocker{pattern}',
  ];
  const aboveCautious = [
    ...cautious,
    '+deanimate-gifs{last}',
    '+hide-referrer{forge-cross-site}',
    '+strip-click-ids',
    ...['banners-by-size', 'banners-by-path', 'webbugs', 'no-ping'].map((name) => `+filter{${name}}`),
  ];
  const expected = {
    Cautious: cautious,
    Medium: [...aboveCautious, '+session-cookies-only'],
    Advanced: [
      ...aboveCautious,
      '+crunch-incoming-cookies',
      '+crunch-outgoing-cookies',
      '+fast-redirects{click-counters}',
      '+crunch-if-none-match{reads-only}',
      '+hide-if-modified-since{block}',
      '+overwrite-last-modified{randomize}',
      ...['banners-by-link', 'img-reorder', 'content-cookies'].map((name) => `+filter{${name}}`),
      ...['html-annoyances', 'js-annoyances', 'jumping-windows'].map((name) => `+filter{${name}}`),
    ],
  };

  it('start as Cautious, laid out as the button would write it', () => {
    expect(presetInForce(files)).toBe('Cautious');
    expect(defaultActionWith('Cautious')).toBe(readShipped('default.action'));
  });

  describe.each(PRESET_NAMES)('%s', (name) => {
    const rules = rulesWith(name);

    it.each(['www.example.com/page', '127.0.0.1:8000/page'])('gives %s its actions and no others', (url) => {
      expect(actionsFor(rules, url).toSorted()).toEqual(expected[name].toSorted());
    });

    it('meets the expectations in the comments of default.action, and gives the linter nothing to say', () => {
      const loaded = files.with(1, compileActions('default.action', defaultActionWith(name)));
      const { findings, expectations } = runSteps(
        checkRules({
          rules: runSteps(RuleSet.build(loaded)),
          actionsTexts: [{ path: 'default.action', text: readShipped('default.action') }],
          filters: parseFilterFile('default.filter', readShipped('default.filter')).filters,
          clientTags: [],
          guard: unguarded,
        }),
      );
      expect(expectations.met).toBeGreaterThan(100);
      expect(findings).toEqual([]);
    });

    it('lets user.action unblock a site', () => {
      const target = targetOf('ad.doubleclick.net/ads/banner.gif');
      expect(rules.resolve(target).actions.has('block')).toBe(true);
      expect(rulesWith(name, '{-block}\n.doubleclick.net\n').resolve(target).actions.has('block')).toBe(false);
    });

    it('treats a fragile site no more strictly than Cautious treats any', () => {
      const fragile = rulesWith(name, '{fragile}\nads.example.com\n');
      expect(actionsFor(fragile, 'ads.example.com/').toSorted()).toEqual(cautious);
    });
  });
});
