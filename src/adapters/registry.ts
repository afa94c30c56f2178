import type { Adapter } from './adapter';

export type AdapterLoaders = Readonly<Record<string, () => Adapter | Promise<Adapter>>>;

/** The built-in adapters, by `type`. One that no backend has is not loaded, and takes no memory. */
export const ADAPTERS: AdapterLoaders = {
  ocs: async () => (await import('./ocs/index.ts')).ocsAdapter,
  local: async () => (await import('./local/index.ts')).localAdapter,
  nextcloud: async () => (await import('./nextcloud/index.ts')).nextcloudAdapter,
  discourse: async () => (await import('./discourse/index.ts')).discourseAdapter,
  obs: async () => (await import('./obs/index.ts')).obsAdapter,
  dreamwidth: async () => (await import('./dreamwidth/index.ts')).dreamwidthAdapter,
  'open-xchange': async () => (await import('./open-xchange/index.ts')).openXchangeAdapter,
};
