import type { Operation } from '../../operations/operation';

export const commentsOperations: Operation[] = [];
