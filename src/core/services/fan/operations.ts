import type { Operation } from '../../operations/operation';

export const fanOperations: Operation[] = [];
