import type { Operation } from '../../operations/operation';

export const forumOperations: Operation[] = [];
