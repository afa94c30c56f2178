import { z } from 'zod';
import { OcsError } from '../../errors';
import { flag, line, MAX_LINE_LENGTH, MAX_TEXT_LENGTH, text } from '../../operations/parameters';
import { indexedRecords, isWebAddress } from './parameters';
import { FIELD_TYPES, type FieldType, type SavedField } from './port';

const DATA_OF_TYPE: Partial<Record<FieldType, z.ZodType>> = {
  integer: z.string().regex(/^[+-]?\d+$/),
  float: z.string().regex(/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i),
  boolean: flag,
  datetime: z.union([z.iso.datetime({ offset: true, local: true }), z.iso.date()]),
  url: z.string().refine(isWebAddress),
};

/** Reads `fields[0][name]`, `fields[0][fieldtype]`, `fields[0][data]` and so on. */
export function savedFieldsOf(parameters: Record<string, unknown>): SavedField[] {
  const records = indexedRecords(parameters, 'fields');
  if (records.length === 0) throw missing('The parameter fields is missing.');
  return records.map(savedFieldOf);
}

function savedFieldOf(record: Map<string, string>): SavedField {
  const [name, typeName, data] = ['name', 'fieldtype', 'data'].map((key) => record.get(key));
  if (!name || !typeName || data === undefined) {
    throw missing('Each field needs a name, a fieldtype and data.');
  }
  if (!line.safeParse(name).success || !text.safeParse(data).success) {
    throw incorrect(
      `A field's name takes ${MAX_LINE_LENGTH} characters and its data ${MAX_TEXT_LENGTH}, none of them NUL.`,
    );
  }

  const type = FIELD_TYPES.find((known) => known === typeName.toLowerCase());
  if (!type) throw incorrect(`The type of "${name}" must be one of ${FIELD_TYPES.join(', ')}.`);
  if (data !== '' && DATA_OF_TYPE[type]?.safeParse(data).success === false) {
    throw incorrect(`The data of "${name}" is not of the type ${type}.`);
  }
  return { name, type, data };
}

function missing(message: string): OcsError {
  return new OcsError('missing', message, { subject: 'fields' });
}

function incorrect(message: string): OcsError {
  return new OcsError('invalid', message, { subject: 'fields' });
}
