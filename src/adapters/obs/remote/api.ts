import { Readable } from 'node:stream';
import { OcsError } from '../../../core/errors';
import { childOf, readXml, type XmlElement } from '../../../core/xml/read';
import { basicLogin } from '../../shared/authorization';
import {
  type BackendHttp,
  type BackendReply,
  type BackendRequest,
  headerOf,
  retryAfterMs,
  serverError,
} from '../../shared/http';

const UPLOAD_TIMEOUT_MS = 15 * 60_000;
const MAX_REASON_LENGTH = 500;

/** One OBS daemon reports another's absence with HTTP 400. */
const DAEMON_DOWN = /connect to |connection (refused|reset)|rpc timeout|timed out|unexpected EOF/i;

export interface Login {
  login: string;
  password: string;
}

export interface ObsRequest {
  method?: 'PUT' | 'POST' | 'DELETE';
  /** The segments, unescaped. */
  path: readonly string[];
  query?: Record<string, string | number>;
  /** A text is sent as XML. */
  body?: string | Sized;
}

export interface Sized {
  size: number;
  open: () => Readable;
}

/** OBS has answered, and said no. It is never `unauthenticated`: the caller's own login is good. */
export class Refusal extends OcsError {
  constructor(
    readonly httpStatus: number,
    message: string,
  ) {
    super('conflict', message);
  }
}

export function isAbsent(error: unknown): boolean {
  return error instanceof Refusal && error.httpStatus === 404;
}

/** For `.catch`, where what OBS does not have is no failure. */
export function unlessAbsent(error: unknown): undefined {
  if (isAbsent(error)) return undefined;
  throw error;
}

/** For `.catch`, where a call that OBS turns down is no failure. An outage still is. */
export function unlessRefused(error: unknown): undefined {
  if (error instanceof Refusal) return undefined;
  throw error;
}

/** A message from OBS, short and without the paths on its servers. */
export function tidyReason(text: string): string {
  return text
    .slice(0, MAX_REASON_LENGTH)
    .replace(/(?<![\w/])\/(srv|var|tmp|usr\/lib\/obs)\/[^\s'"]*[^\s'":]/g, '…')
    .replace(/\s+/g, ' ')
    .trim();
}

/** Calls to an OBS instance, through its frontend or straight to its backend. */
export class ObsApi {
  constructor(
    private readonly http: BackendHttp,
    private readonly baseUrl: string,
    private readonly account?: Login,
  ) {}

  as(account: Login | undefined): ObsApi {
    return new ObsApi(this.http, this.baseUrl, account);
  }

  /** Empty where the calls are anonymous. */
  get login(): string {
    return this.account?.login ?? '';
  }

  /** `root` names the element of a good reply, so that a portal's page is not taken for one. */
  xml(request: ObsRequest, ...roots: string[]): Promise<XmlElement> {
    return this.http.call(this.prepare(request), async (reply) => {
      await this.throwFailure(reply);
      const document = await readXml(reply.body);
      if (roots.includes(document.name)) return document;
      throw new OcsError('unavailable', "The reply is not the Open Build Service's.");
    });
  }

  bytes(request: ObsRequest): Promise<Buffer> {
    return this.http.call(this.prepare(request), async (reply) => {
      await this.throwFailure(reply);
      return reply.body;
    });
  }

  async stream(request: ObsRequest): Promise<Readable> {
    const reply = await this.http.stream(this.prepare(request));
    if (reply.status === 200) return reply.body;

    reply.body.destroy();
    throw this.failureOf(reply, undefined);
  }

  private prepare({ method, path, query = {}, body }: ObsRequest): BackendRequest {
    const segments = path.map((segment) => encodeURIComponent(segment).replaceAll('%3A', ':'));
    const url = new URL(this.baseUrl + segments.join('/'));
    for (const [name, value] of Object.entries(query)) url.searchParams.set(name, String(value));

    const headers = {
      // Without it, the frontend answers errors with a redirect.
      accept: 'application/xml',
      authorization: this.account && basicLogin(this.account.login, this.account.password),
    };
    if (body === undefined) return { url, method, headers };
    if (typeof body === 'string') {
      return { url, method, body, headers: { ...headers, 'content-type': 'application/xml' } };
    }
    return {
      url,
      method,
      // Opened once it is read, so that a call that is never made leaves no file open.
      body: Readable.from({ [Symbol.asyncIterator]: () => body.open()[Symbol.asyncIterator]() }),
      timeoutMs: UPLOAD_TIMEOUT_MS,
      headers: {
        ...headers,
        'content-type': 'application/octet-stream',
        'content-length': String(body.size),
      },
    };
  }

  private async throwFailure(reply: BackendReply): Promise<void> {
    if (reply.status === 200) return;
    const document = await readXml(reply.body).catch(() => undefined);
    throw this.failureOf(reply, document?.name === 'status' ? document : undefined);
  }

  private failureOf(reply: BackendReply<unknown>, status: XmlElement | undefined): OcsError {
    if (reply.status === 429) {
      return new OcsError('throttled', 'The build service asks for fewer requests.', {
        retryAfterMs: retryAfterMs(headerOf(reply, 'retry-after')),
      });
    }
    if (reply.status === 401) return new Refusal(401, this.loginAdvice());
    if (reply.status === 413) return new Refusal(413, 'The source is too large for OBS.');

    // An error without OBS's own document comes from a proxy, and says nothing of a package.
    const summary = childOf(status, 'summary')?.text ?? '';
    const isVerdict = status && reply.status >= 400 && reply.status < 500;
    if (!isVerdict || DAEMON_DOWN.test(summary)) return serverError(reply);

    const code = status.attributes.code ?? '';
    const reason = tidyReason(/^\d*$/.test(code) ? summary : `${summary} (${code})`);
    return new Refusal(reply.status, `OBS refused: ${reason}`);
  }

  private loginAdvice(): string {
    return this.account
      ? `OBS refused the login "${this.account.login}". Correct it in your remote account.`
      : 'OBS needs a login. Add a remote account for this build service.';
  }
}
