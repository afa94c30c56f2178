export type FederationService = Record<never, never>;
