import type { Migration } from './migration';

export const community: Migration = () => Promise.resolve();
