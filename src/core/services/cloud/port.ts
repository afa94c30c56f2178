export type CloudService = Record<never, never>;
