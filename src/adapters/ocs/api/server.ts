import { isFailure, OcsError } from '../../../core/errors';
import type { PortMethod } from '../../../core/operations/operation';
import type { Ports, ServiceName } from '../../../core/services/ports';
import { type BackendReply, serverError } from '../../shared/http';
import { Endpoint } from './endpoint';
import { foreignFailure, readReply, type Reply, throttled } from './reply';
import type { ApiRequest } from './request';
import { failureOf } from './status-codes';
import type { Sender, Transport } from './transport';

/** How servers answer a path that they have no route for. The KDE Store's way is HTTP 500. */
const UNROUTED_STATUSES = new Set([404, 405, 500, 501]);
const UNROUTED_CODES = new Set([998, 999]);
const THROTTLED_CODES = new Set([200, 429]);

/** The KDE Store's operations. An HTTP 500 from one of them is a fault, never a missing route. */
const COMMONLY_SERVED = [
  'person.get',
  'person.self',
  'content.categories',
  'content.list',
  'content.get',
  'content.download',
  'content.vote',
  'comments.list',
];

/** An OCS 1.x server. */
export class OcsServer {
  private readonly served = new Set<string>();

  constructor(private readonly transport: Transport) {}

  /** An endpoint stands behind one port method, whose operation gives its codes their meaning. */
  endpoints<S extends ServiceName>(service: S): (method: keyof Ports[S] & string) => Endpoint {
    return (method) =>
      new Endpoint((request, sender) =>
        this.call({ service, method }, request, sender).catch((error: unknown) => {
          throw explained(error, sender);
        }),
      );
  }

  /** Gives any OCS reply that is a verdict on the request, whether success or failure. */
  ask(request: ApiRequest, sender: Sender = {}): Promise<Reply> {
    return this.transport.send(request, sender, async (raw) =>
      verdictOf(raw, await readReply(raw)),
    );
  }

  private async call(called: PortMethod, request: ApiRequest, sender: Sender): Promise<Reply> {
    const name = `${called.service}.${called.method}`;
    const mayLack = !this.served.has(name);
    const outcome = await this.transport.send(request, sender, async (raw) => {
      const reply = await readReply(raw);
      const looksUnrouted = reply
        ? UNROUTED_CODES.has(reply.code)
        : UNROUTED_STATUSES.has(raw.status) && !COMMONLY_SERVED.includes(name);
      // Thrown here, it would be retried and count towards opening the circuit for all operations.
      return mayLack && looksUnrouted ? undefined : verdictOf(raw, reply);
    });

    if (!outcome) {
      await this.checkAlive();
      throw new OcsError('unsupported', 'The backend does not support this operation.');
    }
    if (outcome.code !== 100) throw failureOf(outcome, called);
    this.served.add(name);
    return outcome;
  }

  /** A server that is broken answers every path as it does a missing one. */
  private async checkAlive(): Promise<void> {
    await this.ask({ method: 'GET', path: 'config' }).catch((error: unknown) => {
      if (!isFailure(error, 'unauthenticated')) throw error;
    });
  }
}

function verdictOf(raw: BackendReply, reply: Reply | undefined): Reply {
  if (!reply || raw.status === 401) throw foreignFailure(raw);
  if (raw.status === 429 || THROTTLED_CODES.has(reply.code)) throw throttled(raw);
  if (raw.status >= 500) throw serverError(raw);
  return reply;
}

function explained(error: unknown, { user, credentials }: Sender): unknown {
  // Another challenge would make the user doubt a password that is right.
  if (isFailure(error, 'unauthenticated') && user && !credentials) {
    return new OcsError('forbidden', 'The backend asks for a login, and is not given yours.');
  }
  // Some servers quote the request in their messages.
  if (error instanceof OcsError && credentials && error.message.includes(credentials.secret)) {
    return new OcsError(error.kind, 'The backend did not carry out the request.', error);
  }
  return error;
}
