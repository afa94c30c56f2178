import type { ColumnDefinitionBuilder } from 'kysely';
import type { ColumnTypes } from '../engines/engine';
import type { Trx } from '../tables';

/** Once released, a migration never changes. Every table needs a primary key, for backups. */
export type Migration = (trx: Trx, types: ColumnTypes) => Promise<void>;

type Constraint = (column: ColumnDefinitionBuilder) => ColumnDefinitionBuilder;

export const required: Constraint = (column) => column.notNull();

export function defaultsTo(value: string | number): Constraint {
  return (column) => column.notNull().defaultTo(value);
}

/** The row goes when the one that it points to does, such as `people.id`. */
export function belongsTo(target: string): Constraint {
  return (column) => column.notNull().references(target).onDelete('cascade');
}

/** Keeps a stored file from being swept away. Give the column an index. */
export const keepsFile: Constraint = (column) => column.references('files.hash');
