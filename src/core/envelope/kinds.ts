import type { Link } from '../files';
import type { View } from '../operations/operation';
import { inUtc, timestampFrom } from './dates';
import type { Scalar } from './value';

/** What writing a record needs to know of the request. */
export type RecordView = Pick<View, 'urlOf' | 'format'>;

/** How the values of a field are spelt. */
export interface Kind<T> {
  /** Gives `undefined` for a text that is no such value. */
  read: (text: string) => T | undefined;
  write: (value: T, view: RecordView) => Scalar | undefined;
  /** Written for an unset field. Numbers and dates have none, as JSON readers check their types. */
  blank?: '';
}

const PLAIN_INTEGER = /^(0|[1-9]\d{0,14})$/;
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

const unchanged = <T>(value: T): T => value;
const trimmed = (value: string): string => value.trim();

function readNumber(written: string): number | undefined {
  const value = DECIMAL.test(written.trim()) ? Number(written) : NaN;
  return Number.isFinite(value) ? value : undefined;
}

/** Stays exactly as it was written. */
export const text: Kind<string> = { read: unchanged, write: unchanged, blank: '' };

/** An address, a checksum or the like, in which white space at either end means nothing. */
export const token: Kind<string> = { read: trimmed, write: unchanged, blank: '' };

/** A number in JSON, as the KDE Store has it, unless that would change it: `007` stays text. */
export const id: Kind<string> = {
  read: trimmed,
  write: (value) => (PLAIN_INTEGER.test(value) ? Number(value) : value),
  blank: '',
};

export const link: Kind<Link> = {
  read: trimmed,
  write: (value, view) => view.urlOf(value),
  blank: '',
};

export const decimal: Kind<number> = { read: readNumber, write: unchanged };

/** Attica reads a fraction as 0. */
export const integer: Kind<number> = { read: readNumber, write: (value) => Math.round(value) };

/** A string in JSON, which readers of the KDE Store's `downloads` insist on. */
export const integerAsText: Kind<number> = {
  read: readNumber,
  write: (value) => String(Math.round(value)),
};

export function oneOf<const T extends number>(...codes: T[]): Kind<T> {
  return {
    read: (written) => codes.find((code) => code === readNumber(written)),
    write: unchanged,
  };
}

/** Written in UTC. */
export const instant: Kind<string> = { read: timestampFrom, write: inUtc };

/** Written with its own offset, for clients that look at the day alone. */
export const localTime: Kind<string> = { read: timestampFrom, write: timestampFrom };
