import type { Operation } from '../../operations/operation';
import { appOperations } from './apps';
import { groupOperations } from './groups';
import { membershipOperations } from './memberships';
import { userOperations } from './users';

export const provisioningOperations: Operation[] = [
  ...userOperations,
  ...membershipOperations,
  ...groupOperations,
  ...appOperations,
];
