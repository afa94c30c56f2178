import type { Operation } from '../../operations/operation';

export const friendOperations: Operation[] = [];
