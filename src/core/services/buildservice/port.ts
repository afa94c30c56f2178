export type BuildService = Record<never, never>;
