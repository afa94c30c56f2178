import { readFileSync } from 'node:fs';
import { defineAdapter } from '../../src/adapters/adapter';
import type { Backend } from '../../src/core/backend';
import type { Caller } from '../../src/core/caller';
import { OcsError } from '../../src/core/errors';
import type { FileSource } from '../../src/core/files';
import type { Content } from '../../src/core/services/content/port';
import type { Attribute } from '../../src/core/services/person/port';
import { startGateway } from './gateway';

/** The least that the engine can be tested on: a backend that shows how it was called. */
export class MemoryBackend {
  items = new Map<string, Content>([['1', item('1', 'One')]]);
  passwords: Record<string, string> = { ann: 'ann-secret', bob: 'bob-secret', jörg: 'größe' };
  attributes: Record<string, Attribute[]> = {};
  files: Record<string, () => FileSource> = {};
  uploaded: { name: string; text: string }[] = [];
  calls: { method: string; input: unknown; caller: Caller }[] = [];
  failure?: Error;
  /** Holds back each result, which shows the data as it was when the call came. */
  hold?: (method: string) => Promise<unknown> | undefined;

  readonly adapter = defineAdapter({ options: {}, create: () => this.backend() });

  count(method: string) {
    return this.calls.filter((call) => call.method === method).length;
  }

  lastInput(method: string) {
    return this.calls.findLast((call) => call.method === method)?.input;
  }

  rename(id: string, name: string) {
    this.items.set(id, item(id, name));
  }

  private method<Input, Result>(method: string, work: (input: Input, caller: Caller) => Result) {
    return async (input: Input, caller: Caller) => {
      this.calls.push({ method, input, caller });
      const { failure } = this;
      const result = failure ? undefined : structuredClone(work(input, caller));
      await this.hold?.(method);
      if (failure) throw failure;
      return result as Result;
    };
  }

  private find(id: string) {
    const found = this.items.get(id);
    if (!found) throw new OcsError('notFound', 'There is no such item.');
    return found;
  }

  private backend(): Backend {
    const own = ({ user }: Caller) => (this.attributes[String(user?.id)] ??= []);
    return {
      sameForEveryone: ['content'],
      auth: {
        accepts: ['password'],
        failureBudget: { failures: 6, windowMs: 1_800_000 },
        check: this.method('check', (given) =>
          given.kind === 'password' && this.passwords[given.login] === given.secret
            ? { id: given.login }
            : undefined,
        ),
      },
      openFile: async ({ key }) => {
        if (!Object.hasOwn(this.files, key)) throw new OcsError('notFound', 'No such file.');
        return this.files[key]();
      },
      services: {
        content: {
          list: this.method('list', () => ({ items: [...this.items.values()] })),
          get: this.method('get', ({ id }) => this.find(id)),
          download: this.method('download', ({ id }) => ({ link: this.find(id).files[0]?.link })),
          edit: this.method('edit', ({ id, name }) => void (this.find(id).name = name)),
          uploadDownload: this.method('upload', ({ file }) => {
            this.uploaded.push({ name: file.name, text: readFileSync(file.path, 'utf8') });
          }),
        },
        privatedata: {
          get: this.method('attributes', (_filter, caller) => own(caller)),
          set: this.method('set', (attribute, caller) => void own(caller).push(attribute)),
        },
        provisioning: {
          createUser: this.method('createUser', () => undefined),
          editUser: this.method('editUser', ({ id, value }) => void (this.passwords[id] = value)),
        },
      },
    };
  }
}

export function item(id: string, name: string, more: Partial<Content> = {}): Content {
  return { id, name, previews: [], files: [], ...more };
}

export const MEMORY_PROVIDER = {
  id: 'main',
  auth: 'memory',
  services: { content: 'memory', privatedata: 'memory', provisioning: 'memory' },
};

/** Gives a function that starts gateways on a memory backend. Each is closed when its test ends. */
export function memoryGateways() {
  const running: { close: () => Promise<void> }[] = [];
  afterEach(() => Promise.all(running.splice(0).map((gateway) => gateway.close())));

  return async (config: Record<string, unknown> = {}, backend = new MemoryBackend()) => {
    const gateway = await startGateway(
      { backends: { memory: { type: 'memory' } }, providers: [MEMORY_PROVIDER], ...config },
      { adapters: { memory: backend.adapter } },
    );
    running.push(gateway);
    const ann = gateway.v1.as('ann', 'ann-secret');
    const nameOf = async (id: string) =>
      (await gateway.v1.get(`content/data/${id}`)).data?.[0].name;
    return { ...gateway, backend, ann, nameOf };
  };
}
