export type BuildServiceTables = object;
