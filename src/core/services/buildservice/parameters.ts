import { z } from 'zod';
import { id } from '../../operations/parameters';

/** This module has status codes of its own for an id that is not an integer. */
export const integerId = id.regex(/^-?\d+$/, 'must be an integer');

export const byProject = z.object({ project: integerId }).transform(({ project }) => ({
  id: project,
}));

export const PROJECT_FAILURES = { 'notFound.project': 101, 'invalid.project': 102 };

export function isWebAddress(text: string): boolean {
  return /^(https?|ftp):\/\/\S+$/i.test(text) && URL.canParse(text);
}

/** Gathers `list[0][key]`, and `list[0]["key"]` as the spec writes it, in the order of the numbers. */
export function indexedRecords(
  parameters: Record<string, unknown>,
  listName: string,
): Map<string, string>[] {
  const records = new Map<number, Map<string, string>>();
  for (const [name, value] of Object.entries(parameters)) {
    const [, list, index, key] = /^(\w+)\[(\d{1,9})\]\[["']?(\w+)["']?\]$/.exec(name) ?? [];
    if (list !== listName || key === undefined || typeof value !== 'string') continue;

    const record = records.get(Number(index)) ?? new Map<string, string>();
    records.set(Number(index), record.set(key, value));
  }
  return [...records].sort(([a], [b]) => a - b).map(([, record]) => record);
}
