import { credentialsFrom, loginNeeded, wrongLogin } from './auth/credentials';
import type { Login, Logins } from './auth/logins';
import type { BackendCalls } from './backend-calls';
import type { Answer, Cache } from './cache/cache';
import { cacheKey } from './cache/key';
import { personalTagOf, tagsToCarry, tagsToInvalidate } from './cache/tags';
import type { Caller, Credentials } from './caller';
import { isFailure, isOutage, OcsError } from './errors';
import type { BuiltIn, Operation, PortMethod } from './operations/operation';
import { type MountedBackend, offers, type Provider, serves } from './provider';
import type { ServiceName } from './services/ports';
import type { Topic } from './topics';

/** Who asks which provider. */
export interface Asker {
  provider: Provider;
  address: string;
  login?: Login;
  credentials?: Credentials;
}

export interface Result extends Omit<Answer, 'source'> {
  source: Answer['source'] | 'uncached';
  servedBy: ServiceName;
}

interface PortCall {
  operation: Operation & PortMethod;
  input: unknown;
  backend: MountedBackend;
  asker: Asker;
}

type AnyPort = Record<string, (input: unknown, caller: Caller) => Promise<unknown>>;

/** Takes an operation from its caller, through logins and the cache, to a backend. */
export class Dispatcher {
  constructor(
    private readonly logins: Logins,
    private readonly cache: Cache,
    private readonly calls: BackendCalls,
    private readonly backends: readonly MountedBackend[],
  ) {}

  /** Checks any credentials that were sent, and that the caller may use the operation at all. */
  async admit(operation: Operation, visitor: Omit<Asker, 'login'>): Promise<Asker> {
    const { provider, address, credentials } = visitor;
    if (!serves(provider, operation)) throw notSupported(provider, operation);

    if (!credentials || !provider.auth) {
      const { access } = operation;
      if (access === 'user' || (access === 'anyone' && provider.closed)) throw loginNeeded();
      return { provider, address };
    }
    const login = await this.logins.check(provider.auth, credentials, anonymous(visitor));
    if (!login) throw wrongLogin();
    return { ...visitor, login };
  }

  async execute(operation: Operation, input: unknown, asker: Asker): Promise<Result> {
    if ('answer' in operation) return this.answerBuiltIn(operation, input, asker);

    const { services } = asker.provider;
    const candidates = operation.servedBy?.choose(input) ?? [operation.service];
    const servedBy = candidates.find((service) => offers(services[service], operation));
    const backend = servedBy && services[servedBy];
    if (!backend) throw notSupported(asker.provider, operation);

    const call = { operation, input, backend, asker };
    const topics = operation.dependsOn?.(input, asker.login?.user);
    if (topics) return { ...(await this.read(call, topics)), servedBy };

    const value = await this.perform(call);
    return { source: 'uncached', value: () => value, servedBy };
  }

  private async answerBuiltIn(
    operation: BuiltIn<unknown, unknown>,
    input: unknown,
    asker: Asker,
  ): Promise<Result> {
    const { provider } = asker;
    const value = await operation.answer(input, {
      provider,
      caller: { ...anonymous(asker), user: asker.login?.user },
      checkLogin: async (login, password) => {
        if (!provider.auth) return undefined;
        const credentials = credentialsFrom(login, password);
        return (await this.logins.check(provider.auth, credentials, anonymous(asker)))?.user;
      },
    });
    return { source: 'uncached', value: () => value, servedBy: 'person' };
  }

  private async read(call: PortCall, topics: Topic[]): Promise<Answer> {
    const { operation, input, backend, asker } = call;
    const stranger = { ...call, asker: { provider: asker.provider, address: asker.address } };
    if (!asker.login) return this.readAs(stranger, topics);

    const isShared =
      operation.access !== 'user' &&
      backend.sameForEveryone?.includes(operation.service) === true &&
      operation.isPersonal?.(input) !== true;
    if (!isShared) return this.readAs(call, topics);

    return this.readAs(stranger, topics).catch((error: unknown) => {
      if (!isFailure(error, 'unauthenticated')) throw error;
      return this.readAs(call, topics);
    });
  }

  private readAs(call: PortCall, topics: Topic[]): Promise<Answer> {
    const { operation, input, backend, asker } = call;
    const { service, method } = operation;
    const { login, provider } = asker;
    const tags = tagsToCarry([{ service }, ...topics], backend, provider);
    // A caller's key holds the login, not just the user: an API key may see less than a password.
    const owner = login && [provider.id, login.fingerprint];
    // The embedded store shows each provider the people of its own `auth` backend.
    const audience = backend.embedded ? provider.id : undefined;
    const wanted = {
      key: cacheKey(backend.fingerprint, service, method, input, owner, audience, tags),
      tags: login ? [...tags, personalTagOf(backend.scope)] : tags,
      policy: this.cache.policyFor({ personal: login !== undefined, mayBeStale: true }),
    };
    return this.cache.read(wanted, () => this.perform(call));
  }

  /** Calls the backend, and invalidates what that changed before anyone is answered. */
  private async perform(call: PortCall): Promise<unknown> {
    const { operation, input, backend, asker } = call;
    const topics = operation.invalidates?.(input, asker.login?.user) ?? [];
    const { coherence } = this.cache;

    const value = await this.callPort(call).catch(async (error: unknown) => {
      // The write may have been made all the same. Public results stay, to cover the outage.
      const isInDoubt = topics.length > 0 && isOutage(error);
      if (isInDoubt) await coherence.invalidate([personalTagOf(backend.scope)]);
      throw error;
    });
    await coherence.invalidate(tagsToInvalidate(topics, backend, asker.provider));

    const deleted = operation.deletesUser?.(input, value);
    if (deleted !== undefined) await this.forgetUser(deleted, backend);
    return value;
  }

  private async callPort({ operation, input, backend, asker }: PortCall): Promise<unknown> {
    const credentials = await this.credentialsFor(backend, asker);
    const caller = { ...anonymous(asker), user: asker.login?.user, credentials };
    const port = backend.services[operation.service] as AnyPort;
    try {
      return await this.calls.run(backend, async () => port[operation.method]?.(input, caller));
    } catch (error) {
      if (credentials && isFailure(error, 'unauthenticated')) {
        await this.logins.revoke(backend, credentials, asker.address);
      }
      throw error;
    }
  }

  private async credentialsFor(
    backend: MountedBackend,
    asker: Asker,
  ): Promise<Credentials | undefined> {
    const { credentials, provider } = asker;
    if (!credentials || backend === provider.auth) return credentials;
    if (!backend.forwardCredentials) return undefined;
    if (!backend.auth) return credentials.kind === 'password' ? credentials : undefined;
    if (!backend.auth.accepts.includes(credentials.kind)) return undefined;

    // Checked like any login, so that a secret this backend refuses counts in its guard.
    if (await this.logins.check(backend, credentials, anonymous(asker))) return credentials;
    throw new OcsError('unauthenticated', 'The backend for this service does not take your login.');
  }

  private async forgetUser(id: string, home: MountedBackend): Promise<void> {
    for (const backend of this.backends.filter(({ scope }) => scope !== home.scope)) {
      if (!backend.forgetUser) continue;
      await backend.forgetUser({ id, realm: home.realm });
      await this.cache.coherence.invalidate([backend.scope]);
    }
  }
}

function anonymous({ provider, address }: Asker): Caller {
  return { providerId: provider.id, address };
}

function notSupported(provider: Provider, operation: Operation): OcsError {
  const lacksLogins = operation.access === 'user' && !provider.auth;
  const reason = lacksLogins ? ', which has no logins' : '';
  return new OcsError('unsupported', `This operation is not supported by this provider${reason}.`);
}
