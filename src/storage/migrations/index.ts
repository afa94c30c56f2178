import { base } from './001-base';
import { content } from './002-content';
import { community } from './003-community';
import { buildservice } from './004-buildservice';
import type { Migration } from './migration';

/** In the order in which they run. Stores remember these names. */
export const MIGRATIONS: Readonly<Record<string, Migration>> = {
  '001-base': base,
  '002-content': content,
  '003-community': community,
  '004-buildservice': buildservice,
};
