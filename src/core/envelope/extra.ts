import type { XmlElement } from '../xml/read';
import { type Fields, isArray, NamedList, type Value } from './value';

const NOT_IN_A_NAME = /[^\w.-]|^[\d.-]/g;
const PADDED_LINK = /^\s*(https?:\/\/\S+)\s*$/;

/** An element's text, followed by that of the elements in it. */
export function textOf({ text, children }: XmlElement): string {
  if (children.length === 0) return text;
  const parts = [text, ...children.map(textOf)];
  return parts
    .map((part) => part.trim())
    .filter(Boolean)
    .join(' ');
}

/** Keeps elements that a record has no field for, with their attributes and repetitions. */
export function readExtra(elements: readonly XmlElement[]): Fields {
  const valuesByName = new Map<string, Value[]>();
  for (const element of elements) {
    const name = plainName(element.name);
    const values = valuesByName.get(name);
    if (values) values.push(valueOf(element));
    else valuesByName.set(name, [valueOf(element)]);
  }
  return Object.fromEntries(
    Array.from(valuesByName, ([name, values]) => [name, values.length > 1 ? values : values[0]]),
  );
}

/** Attica stops reading, without a word, at an element inside a field. So that becomes text. */
export function withoutNesting(value: Value): Value {
  if (typeof value !== 'object' || value === null) return value;
  if (isArray(value)) return value.map(withoutNesting);
  const isLeaf = Object.keys(value).every((name) => name === '#text' || name.startsWith('@'));
  return isLeaf ? value : wordsOf(value).join(' ');
}

function wordsOf(value: Value): string[] {
  if (value === undefined || value === null || value === '') return [];
  if (typeof value !== 'object') return [String(value)];
  return Object.values(value instanceof NamedList ? value.items : value).flatMap(wordsOf);
}

function valueOf(element: XmlElement): Value {
  const written = textOf(element);
  const text = PADDED_LINK.exec(written)?.[1] ?? written;
  const attributes = Object.entries(element.attributes).filter(([name]) => !/^xmlns\b/.test(name));
  if (attributes.length === 0) return text;

  const named = attributes.map(([name, value]) => [`@${plainName(name)}`, value] as const);
  return { ...Object.fromEntries(named), '#text': text };
}

/** A prefix would be undeclared in our reply, which makes it ill-formed: `dc:title` is `dc_title`. */
function plainName(name: string): string {
  return name === '__proto__' ? '_proto_' : name.replace(NOT_IN_A_NAME, '_');
}
