const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

/** Markup that is safe to send. Only `html` and `trustedMarkup` make it. */
export interface Html {
  readonly markup: string;
}

type Content = Html | string | number | false | undefined | readonly Content[];

function render(content: Content): string {
  if (content === undefined || content === false) return '';
  if (typeof content !== 'object') return String(content).replace(/[&<>"']/g, (character) => ENTITIES[character] ?? '');
  return 'markup' in content ? content.markup : content.map(render).join('');
}

/** A template whose values are escaped, so that text stays text. Put attribute values in double quotes. */
export function html(parts: TemplateStringsArray, ...values: Content[]): Html {
  return { markup: parts.map((part, index) => part + render(values[index])).join('') };
}

/** For constants of this program only. */
export function trustedMarkup(markup: string): Html {
  return { markup };
}
