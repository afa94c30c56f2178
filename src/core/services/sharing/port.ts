export type SharingService = Record<never, never>;
