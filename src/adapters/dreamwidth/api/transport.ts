import type { z } from 'zod';
import { OcsError } from '../../../core/errors';
import { HoldOff } from '../../shared/hold-off';
import { type BackendHttp, headerOf, retryAfterMs, serverError } from '../../shared/http';
import { Fault } from './faults';
import { faultReply, isRead, type Method, REPLIES, type Reply } from './methods';
import { type Arguments, readResponse, type Value, writeCall } from './xml-rpc';

export interface LoginCookie {
  username: string;
  ljsession: string;
}

/** Calls to one site. With a cookie they count against its user's limit, else against everyone's. */
export class Transport {
  private readonly holdOff = new HoldOff();

  constructor(
    private readonly url: string,
    private readonly http: BackendHttp,
  ) {}

  async call<M extends Method>(
    method: M,
    args: Arguments,
    cookie?: LoginCookie,
  ): Promise<Reply<M>> {
    const scope = cookie ? `user/${cookie.username}` : 'address';
    this.holdOff.check(scope);

    const login = cookie && { username: cookie.username, auth_method: 'cookie' };
    const response = await this.http.call(
      {
        url: `${this.url}interface/xmlrpc`,
        method: 'POST',
        // A wrong password must not be counted twice.
        isRead: isRead(method) && args.password === undefined,
        headers: {
          'content-type': 'text/xml',
          ...(cookie && { cookie: `ljsession=${cookie.ljsession}`, 'x-lj-auth': 'cookie' }),
        },
        // Without `ver`, Dreamwidth refuses all text that is not ASCII.
        body: writeCall(`LJ.XMLRPC.${method}`, { ver: 1, ...login, ...args }),
      },
      (reply) => {
        if (reply.status === 429) {
          throw this.holdOff.begin(scope, retryAfterMs(headerOf(reply, 'retry-after')));
        }
        if (reply.status !== 200) throw serverError(reply);
        return readResponse(reply.body);
      },
    );

    // Thrown out here, so that one user's faults never open the circuit for all.
    if ('fault' in response) {
      const { faultCode, faultString } = parse(faultReply, response.fault);
      throw new Fault(Number(faultCode), faultString);
    }
    return parse<unknown>(REPLIES[method], response.result) as Reply<M>;
  }
}

function parse<T>(schema: z.ZodType<T>, value: Value): T {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;

  const path = parsed.error.issues[0]?.path.join('.');
  throw new OcsError(
    'unavailable',
    `Dreamwidth's reply has an unexpected form at "${path ?? ''}".`,
  );
}
