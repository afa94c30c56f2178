import type { Operation } from '../../operations/operation';

export const messageOperations: Operation[] = [];
