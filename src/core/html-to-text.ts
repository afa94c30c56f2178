import { Parser } from 'htmlparser2';

const UNSEEN = new Set(['script', 'style', 'title', 'template', 'svg']);
const PARAGRAPHS = /^(p|h[1-6]|blockquote|pre|ul|ol|dl|table|hr)$/;
const LINES = /^(div|li|dt|dd|tr|caption|section|article|aside|header|footer|details|summary)$/;
const CELLS = new Set(['td', 'th']);
const WHITE_SPACE = /[ \t\r\n\f]+/;
/** The parser's work for each tag grows with the nesting. Browsers stop nesting at this depth. */
const MAX_DEPTH = 512;

/** Holds back spaces and line ends until more text follows, so that none is doubled or left over. */
class TextWriter {
  text = '';
  private lineEnds = 0;
  private spaced = false;

  write(part: string): void {
    if (part === '') return;
    if (this.text !== '') this.text += '\n'.repeat(this.lineEnds) || (this.spaced ? ' ' : '');
    this.text += part;
    this.lineEnds = 0;
    this.spaced = false;
  }

  writeWords(part: string): void {
    part.split(WHITE_SPACE).forEach((word, index) => {
      if (index > 0) this.space();
      this.write(word);
    });
  }

  space(): void {
    this.spaced = true;
  }

  addLineEnd(): void {
    this.lineEnds += 1;
  }

  /** Called at both ends of an element. */
  setApart(tag: string): void {
    if (PARAGRAPHS.test(tag)) this.lineEnds = Math.max(this.lineEnds, 2);
    else if (LINES.test(tag)) this.lineEnds = Math.max(this.lineEnds, 1);
    else if (CELLS.has(tag)) this.space();
  }
}

/**
 * The text that a browser would show: entities decoded, white space collapsed outside `pre`, an
 * empty line between paragraphs, and images by their `alt`. Links keep only their text.
 * What follows nesting deeper than `MAX_DEPTH` is replaced by an ellipsis.
 */
export function htmlToText(html: string): string {
  const writer = new TextWriter();
  const open = { any: 0, unseen: 0, pre: 0 };

  function count(tag: string, step: 1 | -1): void {
    open.any += step;
    if (UNSEEN.has(tag)) open.unseen += step;
    if (tag === 'pre') open.pre += step;
  }

  const parser: Parser = new Parser({
    onopentag(tag, attributes) {
      count(tag, 1);
      if (open.any > MAX_DEPTH) {
        writer.write('…');
        parser.pause();
      }
      if (open.unseen > 0) return;
      writer.setApart(tag);
      if (tag === 'br') writer.addLineEnd();
      if (tag === 'img') writer.writeWords(attributes.alt ?? '');
    },
    onclosetag(tag) {
      count(tag, -1);
      if (open.unseen === 0) writer.setApart(tag);
    },
    ontext(text) {
      if (open.unseen > 0) return;
      if (open.pre > 0) writer.write(text.replaceAll('\r\n', '\n'));
      else writer.writeWords(text);
    },
  });
  parser.end(html);
  return writer.text;
}
