import type { Operation } from '../../operations/operation';

export const contentOperations: Operation[] = [];
