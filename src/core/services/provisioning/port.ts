export type ProvisioningService = Record<never, never>;
