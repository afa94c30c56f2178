import type { Readable } from 'node:stream';
import { OcsError } from '../../../core/errors';
import type { Upload } from '../../../core/files';
import type { Cookies } from '../../shared/cookies';
import { HoldOff } from '../../shared/hold-off';
import {
  type BackendHttp,
  type BackendReply,
  type BackendRequest,
  headerOf,
  retryAfterMs,
  serverError,
} from '../../shared/http';
import { mediaTypeOf } from '../../shared/media-type';
import { multipart } from '../../shared/multipart';
import { Fault, NO_SUCH_ADDRESS } from './faults';
import { type Envelope, notUnderstood, readEnvelope, throwAnyFault } from './replies';

const UPLOAD_TIMEOUT_MS = 3_600_000;
const MAX_FAULT_BYTES = 2 ** 20;

export interface ApiCall {
  /** The path below the base, such as `mail`. */
  module: string;
  action?: string;
  query?: Record<string, string | number | boolean | undefined>;
  /** Makes it a PUT, or a POST where `file` goes with it. */
  json?: unknown;
  file?: Upload;
  form?: Record<string, string>;
  mime?: Buffer;
  /** Marks a PUT that changes nothing. */
  isRead?: boolean;
}

/** What ties a call to a login. */
export interface Ticket {
  id?: string;
  cookies: Cookies;
}

/** Single calls to the HTTP API. No error from here holds an address or the server's words. */
export class Transport {
  private readonly holdOff = new HoldOff();

  constructor(
    private readonly base: string,
    private readonly http: BackendHttp,
  ) {}

  async send(call: ApiCall, ticket: Ticket): Promise<Envelope> {
    const request = this.requestFor(call, ticket);
    const reply = await this.http.call(request, (reply) => {
      ticket.cookies.keep(request.url, reply);
      this.checkStatus(call, reply);
      return reply.body.length === 0 && call.action === 'logout' ? {} : readEnvelope(reply.body);
    });
    // Thrown out here, so that one user's broken mailbox cannot open the circuit for everyone.
    throwAnyFault(reply);
    return reply;
  }

  async download(call: ApiCall, ticket: Ticket): Promise<Readable> {
    const request = this.requestFor(call, ticket);
    const reply = await this.http.stream(request);
    ticket.cookies.keep(request.url, reply);
    try {
      if (reply.status === 404) throw new OcsError('notFound', 'The file is gone.');
      this.checkStatus(call, reply);
      if (isFile(reply)) return reply.body;

      throwAnyFault(readEnvelope(await startOf(reply.body)));
      throw notUnderstood();
    } catch (error) {
      reply.body.destroy();
      throw error;
    }
  }

  private requestFor(call: ApiCall, { id, cookies }: Ticket): BackendRequest {
    this.holdOff.check('calls', limitOn(call));

    const url = new URL(call.module, this.base);
    // Without `timezone`, every time would be shifted by the user's own offset.
    const query = { action: call.action, timezone: 'UTC', ...call.query, session: id };
    for (const [name, value] of Object.entries<string | number | boolean | undefined>(query)) {
      if (value !== undefined) url.searchParams.set(name, String(value));
    }
    const { headers, ...payload } = payloadOf(call);
    const cookie = cookies.headerFor(url);
    return { url, isRead: call.isRead, ...payload, headers: { ...headers, cookie } };
  }

  private checkStatus(call: ApiCall, reply: BackendReply<unknown>): void {
    if (reply.status === 200) return;
    if (reply.status === 429) {
      throw this.holdOff.begin(limitOn(call), retryAfterMs(headerOf(reply, 'retry-after')));
    }
    if (reply.status === 404) throw new Fault({ code: NO_SUCH_ADDRESS });
    if (reply.status === 403 && call.module !== 'login') {
      throw new Fault({ categories: 'PERMISSION_DENIED' });
    }
    if (reply.status === 413) throw new Fault({ categories: 'CAPACITY' });
    throw serverError(reply);
  }
}

/** Failed logins have a limit of their own, which must not stop those who are logged in. */
function limitOn({ action }: ApiCall): string {
  return action === 'login' ? 'logins' : 'calls';
}

function payloadOf({ json, file, form, mime }: ApiCall): Omit<BackendRequest, 'url'> {
  if (form) return { method: 'POST', body: new URLSearchParams(form) };
  if (file) {
    // The true name is in the JSON, where no character is special.
    const name = file.name.replace(/[^\w.-]/g, '_');
    const part = { field: 'file', path: file.path, size: file.size, name, type: mediaTypeOf(name) };
    const body = multipart({ json: JSON.stringify(json) }, part);
    return { method: 'POST', timeoutMs: UPLOAD_TIMEOUT_MS, ...body };
  }
  if (mime) {
    return { method: 'PUT', body: mime, headers: { 'content-type': 'application/octet-stream' } };
  }
  if (json === undefined) return {};

  const headers = { 'content-type': 'application/json; charset=UTF-8' };
  return { method: 'PUT', body: JSON.stringify(json), headers };
}

/** A fault has HTTP 200 here too, and a client would install it as the file. */
function isFile(reply: BackendReply<unknown>): boolean {
  return (
    headerOf(reply, 'content-disposition')?.includes('filename') === true ||
    !/json|javascript|html/.test(headerOf(reply, 'content-type') ?? '')
  );
}

async function startOf(body: Readable): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > MAX_FAULT_BYTES) break;
  }
  return Buffer.concat(chunks);
}
