import type { Surface } from './surface';
import { isArray, NamedList, plainName, type Value } from './value';

export function jsonOf(value: Value, surface: Surface): unknown {
  if (value === '' && surface === 'v2.php') return null;
  if (value === null || typeof value !== 'object') return value;
  if (isArray(value)) return value.map((item) => jsonOf(item, surface));

  if (value instanceof NamedList) {
    const isNamed = value.namedInJson && surface === 'v1';
    return value.items.map((item) => jsonOf(isNamed ? { [value.itemName]: item } : item, surface));
  }
  return Object.fromEntries(
    Object.entries(value).map(([name, field]) => [plainName(name), jsonOf(field, surface)]),
  );
}
