import type { Operation } from '../../operations/operation';

export const activityOperations: Operation[] = [];
