import type { Operation } from '../../operations/operation';

export const provisioningOperations: Operation[] = [];
