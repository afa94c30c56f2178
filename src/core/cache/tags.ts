import type { MountedBackend, Provider } from '../provider';
import type { Topic } from '../topics';

// A tag is a topic within one backend's data. Cached things carry tags; writes invalidate tags.

/** Carried by everything. */
export const EVERYTHING = '*';

export function tagOf(scope: string, { service, key }: Topic): string {
  return key === undefined ? `${scope}/${service}` : `${scope}/${service}/${key.toLowerCase()}`;
}

/** Carried by all that is kept of single callers' data in a backend. */
export function personalTagOf(scope: string): string {
  return `${scope}#personal`;
}

/** A topic concerns the backend that was called, and the provider's backend for its service. */
export function tagsToInvalidate(
  topics: readonly Topic[],
  backend: Pick<MountedBackend, 'scope'>,
  provider?: Provider,
): string[] {
  const tags = topics.flatMap((topic) => {
    const owner = topic.service === 'logins' ? provider?.auth : provider?.services[topic.service];
    return [tagOf(backend.scope, topic), tagOf((owner ?? backend).scope, topic)];
  });
  return [...new Set(tags)];
}

/** The tags of `topics`, and of each wider thing that holds them. */
export function tagsToCarry(
  topics: readonly Topic[],
  backend: Pick<MountedBackend, 'scope'>,
  provider?: Provider,
): string[] {
  const services = topics.map(({ service }) => ({ service }));
  return [
    EVERYTHING,
    backend.scope,
    ...tagsToInvalidate([...services, ...topics], backend, provider),
  ];
}
