import type { Codec } from '../envelope/record';
import * as kind from '../envelope/kinds';
import { list, type Payload } from '../envelope/value';
import type { View } from '../operations/operation';
import type { Created, Page } from './common';

// The shapes of reply that the 1.6 modules share, for an operation's `present`.

type Writer<Item> = Pick<Codec<Item>, 'write'>;

/** A single record is a list of one, as the KDE Store has it in JSON. */
export function one<Item>(
  name: string,
  record: Writer<Item>,
  details?: string,
): (item: Item, view: View) => Payload {
  return (item, view) => ({ data: list(name, [record.write(item, view, details)]) });
}

export function all<Item>(
  name: string,
  record: Writer<Item>,
): (items: Item[], view: View) => Payload {
  return (items, view) => {
    const written = items.map((item) => record.write(item, view));
    return { data: list(name, written), totalItems: items.length };
  };
}

export function pageOf<Item>(
  name: string,
  record: Writer<Item>,
  details?: string,
): (page: Page<Item>, view: View, input: { pageSize: number }) => Payload {
  return ({ items, total }, view, { pageSize }) => {
    const written = items.map((item) => record.write(item, view, details));
    return { data: list(name, written), totalItems: total, itemsPerPage: pageSize };
  };
}

export function created(name: string): (result: Created, view: View) => Payload {
  return ({ id, notice }, view) => ({
    data: id === undefined ? undefined : list(name, [{ id: kind.id.write(id, view) }]),
    message: notice,
  });
}
