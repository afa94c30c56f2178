import type { Operation } from '../../operations/operation';

export const eventOperations: Operation[] = [];
