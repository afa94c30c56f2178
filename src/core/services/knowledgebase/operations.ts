import type { Operation } from '../../operations/operation';

export const knowledgeBaseOperations: Operation[] = [];
