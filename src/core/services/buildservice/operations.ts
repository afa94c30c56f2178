import type { Operation } from '../../operations/operation';
import { accountOperations } from './accounts';
import { jobOperations } from './jobs';
import { projectOperations } from './projects';
import { publishingOperations } from './publishing';
import { serviceOperations } from './services';

// None of these is cached: they show a user's own data, or the state of a build.
export const buildServiceOperations: Operation[] = [
  ...projectOperations,
  ...accountOperations,
  ...serviceOperations,
  ...jobOperations,
  ...publishingOperations,
];
