import { ALL_SURFACES, builtIn, type Operation } from '../operations/operation';
import { noInput } from '../operations/parameters';

export const configOperations: Operation[] = [
  builtIn({
    route: 'GET config',
    summary: 'Describe the provider',
    spec: '1.6',
    surfaces: ALL_SURFACES,
    access: 'open',
    input: noInput,
    answer: () => undefined,
    present: (_nothing, { provider, gatewayUrl, surface }) => ({
      data: {
        // ownCloud and Nextcloud say 1.7, and their clients know no other.
        version: surface === 'v1' ? '1.6' : '1.7',
        website: provider.name,
        host: new URL(gatewayUrl).host,
        contact: provider.contact ?? '',
        ssl: String(gatewayUrl.startsWith('https:')),
      },
    }),
  }),
];
