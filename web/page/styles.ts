const sheets: CSSStyleSheet[] = [];

/** A page that assigns its own list of sheets would drop Privet's. */
function keepSheetsAdopted(): void {
  const native = Object.getOwnPropertyDescriptor(Document.prototype, 'adoptedStyleSheets');
  Object.defineProperty(Document.prototype, 'adoptedStyleSheets', {
    ...native,
    set(this: Document, wanted: Iterable<CSSStyleSheet>) {
      const own = this === document ? sheets : [];
      const others = [...wanted].filter((sheet) => !own.includes(sheet));
      native?.set?.call(this, [...others, ...own]);
    },
  });
}

/**
 * Styles the page through an adopted sheet. That is no part of the document's tree, so a framework neither trips over
 * it nor draws it away, and no Content-Security-Policy governs it.
 */
export function addStyles(css: string): CSSStyleSheet {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(css);
  if (sheets.push(sheet) === 1) keepSheetsAdopted();
  document.adoptedStyleSheets = [...document.adoptedStyleSheets];
  return sheet;
}
