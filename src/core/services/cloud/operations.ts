import type { Operation } from '../../operations/operation';

export const cloudOperations: Operation[] = [];
