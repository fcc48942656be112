/** A read position in the text of a pattern. */
export class Scanner {
  readonly text: string;
  position = 0;
  /** True between `\Q` and `\E`. */
  quoting = false;

  constructor(text: string) {
    this.text = text;
  }

  get done(): boolean {
    return this.position >= this.text.length;
  }

  /** The next character, or '' at the end. */
  peek(): string {
    return this.text.charAt(this.position);
  }

  next(): string {
    return this.text.charAt(this.position++);
  }

  /** Steps over `expected` if it comes next. */
  take(expected: string): boolean {
    if (!this.text.startsWith(expected, this.position)) return false;
    this.position += expected.length;
    return true;
  }

  /** Steps over a match of the sticky expression if one comes next. */
  match(expression: RegExp): RegExpExecArray | null {
    expression.lastIndex = this.position;
    const found = expression.exec(this.text);
    if (found) this.position = expression.lastIndex;
    return found;
  }

  /** Steps over any `\Q` and `\E` that come next. */
  skipQuoteMarks(): void {
    while (this.peek() === '\\') {
      if (this.take('\\E')) this.quoting = false;
      else if (!this.quoting && this.take('\\Q')) this.quoting = true;
      else return;
    }
  }
}
