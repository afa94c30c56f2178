import { type Operation, operation, PHP_SURFACES } from '../../operations/operation';
import { noInput } from '../../operations/parameters';
import { presentAccount, storageUse } from './account';
import { presentCapabilities } from './capabilities';

export const cloudOperations: Operation[] = [
  operation('cloud', 'user', {
    route: 'GET cloud/user',
    summary: 'Get your own account',
    spec: 'extension',
    surfaces: PHP_SURFACES,
    access: 'user',
    input: noInput,
    dependsOn: () => [storageUse],
    present: presentAccount,
  }),

  operation('cloud', 'capabilities', {
    route: 'GET cloud/capabilities',
    summary: 'List what the provider can do',
    spec: 'extension',
    surfaces: PHP_SURFACES,
    access: 'open',
    input: noInput,
    dependsOn: () => [],
    present: presentCapabilities,
  }),
];
