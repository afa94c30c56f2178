import type { Operation } from '../../operations/operation';

export const sharingOperations: Operation[] = [];
