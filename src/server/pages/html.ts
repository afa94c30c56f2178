import { escapeAttribute } from '../../core/xml/escape';

/** Markup that is safe to send. Only `html` makes it. */
class Markup {
  constructor(readonly source: string) {}
}

export type Html = Markup;

/** `false` and `undefined` write nothing, so that `condition && html` works. */
export type Part = Html | string | number | false | undefined | readonly Part[];

/** Escapes every text that is put in. Attributes must stand in double quotes. */
export function html(literals: TemplateStringsArray, ...parts: Part[]): Html {
  return new Markup(literals.map((literal, index) => literal + sourceOf(parts[index])).join(''));
}

function sourceOf(part: Part): string {
  if (part === undefined || part === false) return '';
  if (part instanceof Markup) return part.source;
  return typeof part === 'object' ? part.map(sourceOf).join('') : escapeAttribute(String(part));
}
