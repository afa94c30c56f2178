import type { Operation } from '../../operations/operation';

export const personOperations: Operation[] = [];
