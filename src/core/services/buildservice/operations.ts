import type { Operation } from '../../operations/operation';

export const buildServiceOperations: Operation[] = [];
