const SURELY_VALID = /^[.#][a-z_][\w-]*$/i;
const FEW_SELECTORS = 100;
const SELECTORS_PER_RULE = 1000;

/**
 * In a layer, an important declaration beats the page's own however specific those are, and any other yields to them.
 * That is how the user style sheets rank for which lists are written.
 */
export function inLayer(css: string): string {
  return css === '' ? '' : `@layer privet{${css}}`;
}

/**
 * A browser drops a whole rule for one selector that it does not know, so each has a rule of its own.
 * Among many, those that are just a class or an id share rules, which halves the sheet.
 */
export function hidingCss(selectors: readonly string[]): string {
  const canShare = (selector: string): boolean => selectors.length > FEW_SELECTORS && SURELY_VALID.test(selector);
  const sharing = selectors.filter(canShare);
  const groups = selectors.filter((selector) => !canShare(selector));
  for (let at = 0; at < sharing.length; at += SELECTORS_PER_RULE) {
    groups.push(sharing.slice(at, at + SELECTORS_PER_RULE).join());
  }
  return groups.map((group) => `${group}{display:none!important}`).join('');
}
