export type CommunityTables = object;
