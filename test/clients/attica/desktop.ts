import { type Community, PASSWORD } from '../../conformance/embedded';
import { attica } from '../../support/probes';

type Keys = Record<string, string | number>;

/** Attica sends these with a login only once another call of the same program has logged in. */
const MULTIPART = /^(content\.(delete|upload)|fan\.add|privatedata\.set)/;

/** Calls a gateway through Attica, and notes which calls were made. */
export class Desktop {
  readonly called = new Set<string>();
  community!: Community;

  /** What Attica made of the reply, whether that is a success or not. */
  try(operation: string, keys: Keys = {}, user?: string, password = PASSWORD) {
    this.called.add(operation);
    const providers = `${this.community.gateway.url}/providers.xml`;
    const login = user === undefined ? undefined : { user, password };
    const after = login && MULTIPART.test(operation) ? { after: 'person.self' } : undefined;
    return attica(providers, operation, keys, { ...login, ...after });
  }

  /** Attica takes any status from 100 to 199 for success, so this looks at the number. */
  async call(operation: string, keys: Keys = {}, user?: string) {
    const result = await this.try(operation, keys, user);
    expect(result).toMatchObject({ exit: 0, statusCode: 100 });
    return result.data;
  }
}

/** A time in the last minutes. Attica has some as UTC, some with an offset and some with neither. */
export const JUST_NOW = {
  asymmetricMatch(written: unknown) {
    const age = Date.now() - Date.parse(`${String(written).slice(0, 19)}Z`);
    return age >= 0 && age < 600_000;
  },
  toString: () => 'a time just now',
};

function leavesOf(value: unknown): string[] {
  if (typeof value !== 'object' || value === null) return [String(value)];
  return Object.values(value).flatMap(leavesOf);
}

/** The fields of a JSON record whose values are nowhere in what Attica read from the XML. */
export function lostFields(sent: Record<string, unknown>, read: unknown) {
  const kept = leavesOf(read);
  const isKept = (value: string) =>
    /^\d{4}-\d\d-\d\dT/.test(value)
      ? kept.some((date) => date.startsWith(value.slice(0, 10)))
      : value === '' || kept.includes(value);
  return Object.keys(sent).filter(
    (name) => name !== 'details' && !leavesOf(sent[name]).every(isKept),
  );
}
