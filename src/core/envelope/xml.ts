import { escapeAttribute, escapeText } from '../xml/escape';
import type { Dialect } from './surface';
import { type Fields, isArray, NamedList, plainName, type Scalar, type Value } from './value';

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

const XML_NAME = /^[A-Za-z_][\w.-]*$/;

/** As OCS 1.6 has it: named elements, with attributes. */
export function namedXml(name: string, value: Value): string {
  if (value === undefined) return '';
  if (value === null || typeof value !== 'object') return element(name, textOf(value));
  if (isArray(value)) return value.map((item) => namedXml(name, item)).join('');
  if (value instanceof NamedList) {
    return element(name, value.items.map((item) => namedXml(value.itemName, item)).join(''));
  }

  let attributes = '';
  let content = '';
  for (const key in value) {
    const field = value[key];
    if (key === '#text') content += textOf(field as Scalar);
    else if (key.startsWith('@')) attributes += attribute(key.slice(1), field as Scalar);
    else content += namedXml(key, field);
  }
  return element(name, content, attributes);
}

/** As OCS 2.0 has it: `<element>` for each item of a list, and no attributes. */
export function plainXml(name: string, value: Value, dialect: Dialect): string {
  if (value === undefined) return '';
  if (typeof value === 'boolean' && dialect.vendorForm) return element(name, value ? '1' : '');
  if (value === null || typeof value !== 'object') return element(name, textOf(value));

  const children = childrenOf(value).map(([key, child]) => plainXml(key, child, dialect));
  return element(name, children.join(''));
}

function childrenOf(value: Fields | NamedList | readonly Value[]): [string, Value][] {
  if (value instanceof NamedList) return childrenOf(value.items);
  if (isArray(value)) return value.map((item) => ['element', item]);
  return Object.entries(value).map(([key, field]) => [plainName(key), field]);
}

function element(name: string, content: string, attributes = ''): string {
  // Names can come from a backend's JSON, where any text is a key.
  const tag = XML_NAME.test(name) ? name : 'element';
  // Attica's build service parsers pass over whatever follows an end tag.
  return `<${tag}${attributes}>${content}</${tag}>\n`;
}

function attribute(name: string, value: Scalar | undefined): string {
  if (value === undefined || !XML_NAME.test(name)) return '';
  return ` ${name}="${escapeAttribute(String(value ?? ''))}"`;
}

function textOf(value: Scalar | undefined): string {
  return typeof value === 'string' ? escapeText(value) : String(value ?? '');
}
