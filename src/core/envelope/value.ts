export type Scalar = string | number | boolean | null;

/**
 * The data of a reply, before a surface and a format are chosen.
 *
 * | Value              | XML on `/v1/`             | XML on `.php`         | JSON         |
 * | ------------------ | ------------------------- | --------------------- | ------------ |
 * | `undefined`        | left out                  | left out              | left out     |
 * | an array           | the field, once for each  | `<element>` for each  | an array     |
 * | `list(name, …)`    | `<name>` for each         | `<element>` for each  | an array     |
 * | the field `@name`  | an attribute              | an element            | a plain key  |
 * | the field `#text`  | the element's text        | the element `value`   | `value`      |
 */
export type Value = Scalar | undefined | Fields | NamedList | readonly Value[];

export interface Fields {
  readonly [name: string]: Value;
}

export class NamedList {
  constructor(
    readonly itemName: string,
    readonly items: readonly Value[],
    /** Flat JSON has `{"comment": {…}}` for each item, as the KDE Store has for comments alone. */
    readonly namedInJson: boolean,
  ) {}
}

export function list(
  itemName: string,
  items: readonly Value[],
  { namedInJson = false }: { namedInJson?: boolean } = {},
): NamedList {
  return new NamedList(itemName, items, namedInJson);
}

export function isArray(value: Value): value is readonly Value[] {
  return Array.isArray(value);
}

/** What an operation answers on success. */
export interface Payload {
  data?: Value;
  totalItems?: number;
  itemsPerPage?: number;
  /** For a success that needs a word of explanation, such as a post held for a moderator. */
  message?: string;
}

/** A field's name where there are no attributes. */
export function plainName(name: string): string {
  if (name === '#text') return 'value';
  return name.startsWith('@') ? name.slice(1) : name;
}
