import type { Operation } from '../../operations/operation';

export const federationOperations: Operation[] = [];
