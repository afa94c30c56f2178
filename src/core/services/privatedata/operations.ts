import type { Operation } from '../../operations/operation';

export const privateDataOperations: Operation[] = [];
