import type { XmlElement } from '../xml/read';
import { readExtra, textOf, withoutNesting } from './extra';
import type { Kind, RecordView } from './kinds';
import type { Fields, Value } from './value';

/** Turns a port's record into the fields of a reply, and another server's XML into that record. */
export interface Codec<Item> {
  /** `details` is the attribute of that name, which 1.6 puts on most records. */
  write: (item: Item, view: RecordView, details?: string) => Fields;
  /** An empty element reads as unset. What is unknown, or not of its kind, is kept in `extra`. */
  read: (element: XmlElement) => Item;
}

/** A codec that others can be built from. */
export interface TableCodec<Item> extends Codec<Item> {
  /** Adds the item's fields to `fields`, each name ending in `suffix`. */
  writeInto: (fields: Record<string, Value>, item: Item, view: RecordView, suffix?: string) => void;
  readFrom: (elements: readonly XmlElement[]) => Item;
}

/** The element's name, its kind, and a second name that Attica wants it under. */
type Column<T> = readonly [name: string, kind: Kind<T>, alias?: string];

export interface RecordTable<Item> {
  /** In the order in which they are written. */
  fields: { [Key in keyof Item]?: Column<NonNullable<Item[Key]>> };
  /** What mandatory fields read as when their element is absent. */
  defaults: Item;
  /** Elements that follow from the fields. They are written, and passed over on reading. */
  derived?: Record<string, (item: Item, view: RecordView) => Value>;
  /** Other elements to pass over. */
  ignored?: readonly string[];
}

interface Field {
  key: string;
  name: string;
  kind: Kind<unknown>;
  alias: string | undefined;
}

export function record<Item extends object>(table: RecordTable<Item>): TableCodec<Item> {
  const columns = Object.entries(table.fields) as [string, Column<unknown>][];
  const known = columns.map(([key, [name, kind, alias]]): Field => ({ key, name, kind, alias }));
  const derived = Object.entries(table.derived ?? {});
  const ignored = new Set([...derived.map(([name]) => name), ...(table.ignored ?? [])]);
  const byName = new Map<string, Field>();
  for (const field of known) byName.set(field.name, field).set(field.alias ?? field.name, field);

  function writeInto(
    fields: Record<string, Value>,
    item: Item,
    view: RecordView,
    suffix = '',
  ): void {
    const values = item as Record<string, unknown> & { extra?: Fields };
    for (const { key, name, kind, alias } of known) {
      const value = values[key];
      const written = value === undefined ? kind.blank : kind.write(value, view);
      if (written === undefined) continue;
      fields[name + suffix] = written;
      if (alias) fields[alias + suffix] = written;
    }
    for (const [name, derive] of derived) {
      const value = derive(item, view);
      if (value !== undefined) fields[name + suffix] = value;
    }
    for (const name in values.extra) {
      const isTaken = Object.hasOwn(fields, name + suffix) && fields[name + suffix] !== '';
      if (!isTaken) fields[name + suffix] = withoutNesting(values.extra[name]);
    }
  }

  function readFrom(elements: readonly XmlElement[]): Item {
    const item = { ...table.defaults } as Record<string, unknown>;
    const unknown: XmlElement[] = [];
    for (const element of elements) {
      const field = byName.get(element.name);
      if (!field) {
        if (!ignored.has(element.name)) unknown.push(element);
        continue;
      }
      const text = textOf(element);
      const value = field.kind.read(text);
      if (value !== undefined && value !== '') item[field.key] = value;
      else if (text.trim() !== '') unknown.push(element);
    }
    if (unknown.length > 0) item.extra = readExtra(unknown);
    return item as Item;
  }

  return {
    writeInto,
    readFrom,
    read: (element) => readFrom(element.children),
    write(item, view, details) {
      const fields: Record<string, Value> = details ? { '@details': details } : {};
      writeInto(fields, item, view);
      return fields;
    },
  };
}

/**
 * Where Attica looks for another element than the spec shows, the record holds a copy of itself
 * under that name. Attica never asks for JSON, which is left as it is.
 */
export function withCopyForAttica(name: string, fields: Fields, view: RecordView): Fields {
  return view.format === 'xml' ? { ...fields, [name]: fields } : fields;
}
