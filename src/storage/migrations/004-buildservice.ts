import type { Migration } from './migration';

export const buildservice: Migration = () => Promise.resolve();
