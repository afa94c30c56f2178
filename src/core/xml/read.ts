import { Parser } from 'htmlparser2';
import { OcsError } from '../errors';
import { giveWay } from '../give-way';

export interface XmlElement {
  name: string;
  attributes: Record<string, string>;
  children: XmlElement[];
  /** The element's own text and CDATA as written: never trimmed, never taken for a number. */
  text: string;
}

export const MAX_XML_DEPTH = 256;
/** Five times what the largest page of content has. The tree then takes about 50 MB. */
export const MAX_XML_ELEMENTS = 250_000;

/** About half a millisecond of work, after which waiting requests get their turn. */
const SLICE_CHARACTERS = 16_384;

/**
 * Reads a backend's XML. Control characters, which real stores send, are let through; a document
 * that is cut off or misnested is refused. Entities that a DTD declares are never expanded.
 */
export async function readXml(document: Buffer | string): Promise<XmlElement> {
  const text = (typeof document === 'string' ? document : decode(document)).replace(/\r\n?/g, '\n');
  const tree = new TreeBuilder();
  for (let start = 0; start < text.length; start += SLICE_CHARACTERS) {
    tree.write(text.slice(start, start + SLICE_CHARACTERS));
    await giveWay();
  }
  return tree.finish();
}

export function childOf(parent: XmlElement | undefined, name: string): XmlElement | undefined {
  return parent?.children.find((child) => child.name === name);
}

export function childrenOf(parent: XmlElement | undefined, name: string): XmlElement[] {
  return parent?.children.filter((child) => child.name === name) ?? [];
}

function decode(bytes: Buffer): string {
  const head = bytes.toString('latin1', 0, 200);
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(head)?.[1];
  const marked = { '\xff\xfe': 'utf-16le', '\xfe\xff': 'utf-16be' }[head.slice(0, 2)];
  const encoding = marked ?? declared ?? 'utf-8';
  // This is several times as fast as a TextDecoder.
  if (/^utf-8$/i.test(encoding)) return bytes.toString().replace(/^\ufeff/, '');
  try {
    return new TextDecoder(encoding).decode(bytes);
  } catch {
    throw unreadable('its encoding is unknown');
  }
}

function unreadable(reason: string): OcsError {
  return new OcsError('unavailable', `The backend's reply is not usable XML: ${reason}.`);
}

class TreeBuilder {
  private readonly document: XmlElement = { name: '', attributes: {}, children: [], text: '' };
  private readonly ancestors: XmlElement[] = [];
  private current = this.document;
  private elementCount = 0;
  /** Where the newest start tag ended, which tells `<empty/>` from an element left open. */
  private startTagEnd = -1;
  private ended = false;

  private readonly parser: Parser = new Parser(
    {
      onopentag: (name, attributes) => this.open(name, attributes),
      onclosetag: (_name, isImplied) => this.close(isImplied),
      ontext: (text) => {
        this.current.text += text;
      },
    },
    { xmlMode: true },
  );

  write(slice: string): void {
    this.parser.write(slice);
  }

  finish(): XmlElement {
    this.ended = true;
    this.parser.end();
    const [root] = this.document.children;
    if (!root) throw unreadable('it has no element');
    return root;
  }

  private open(name: string, attributes: Record<string, string>): void {
    if (this.ancestors.length >= MAX_XML_DEPTH) {
      throw unreadable(`it is nested more than ${MAX_XML_DEPTH} deep`);
    }
    if (++this.elementCount > MAX_XML_ELEMENTS) {
      throw unreadable(`it has more than ${MAX_XML_ELEMENTS} elements`);
    }
    const element: XmlElement = { name, attributes, children: [], text: '' };
    this.current.children.push(element);
    this.ancestors.push(this.current);
    this.current = element;
    this.startTagEnd = this.parser.endIndex;
  }

  private close(isImplied: boolean): void {
    if (this.ended) throw unreadable('it is cut off');
    if (isImplied && this.parser.endIndex !== this.startTagEnd) {
      throw unreadable('an element is left open');
    }
    this.current = this.ancestors.pop() ?? this.document;
  }
}
