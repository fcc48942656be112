/** Text as it stands in the page, one character a byte. */
export interface TextRun {
  bytes: string;
}

/** As much of an element as HTML filters can ask about. */
export interface HtmlElement {
  readonly name: string;
  /** The values as they stand in the page. */
  readonly attributes: ReadonlyMap<string, string>;
  readonly parent: HtmlElement | undefined;
  /** Its position among its parent's `children`. */
  readonly position: number;
  readonly children: HtmlElement[];
  /** The children and the text between them. Filled only within an element that is held back. */
  readonly content: (HtmlElement | TextRun)[];
  /** Offsets in the body. */
  readonly start: number;
  end: number;
}

/** What a search needs besides the tree. */
export interface Reading {
  attributeOf(element: HtmlElement, name: string): string | undefined;
  textOf(element: HtmlElement): string;
  /** Counts work, and throws where a page has caused too much. */
  spend(steps: number): void;
}

export function descendantsOf(element: HtmlElement, found: HtmlElement[] = []): HtmlElement[] {
  for (const child of element.children) {
    found.push(child);
    descendantsOf(child, found);
  }
  return found;
}

export function ancestorsOf(element: HtmlElement): HtmlElement[] {
  const ancestors: HtmlElement[] = [];
  for (let ancestor = element.parent; ancestor; ancestor = ancestor.parent) ancestors.push(ancestor);
  return ancestors;
}
