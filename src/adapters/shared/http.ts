import {
  BrokenCircuitError,
  circuitBreaker,
  ConsecutiveBreaker,
  ExponentialBackoff,
  handleWhen,
  retry,
} from 'cockatiel';
import { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { type Dispatcher, type FormData, request as httpRequest } from 'undici';
import { backendSilent, backendUnreachable, codeOf, isFailure, OcsError } from '../../core/errors';
import { sizeInWords } from '../../core/sizes';
import { VERSION } from '../../core/version';
import { createDispatcher, type NetworkSettings } from './network';

export const MAX_REPLY_BYTES = 32 * 2 ** 20;
const RETRIES = 2;
const FAILURES_TO_OPEN_CIRCUIT = 5;
const CIRCUIT_OPEN_MS = 2000;

export interface BackendRequest {
  url: string | URL;
  method?: string;
  /** Names are in lower case. */
  headers?: Record<string, string | undefined>;
  body?: string | Uint8Array | URLSearchParams | Readable | FormData;
  /** Whether it is safe to send twice. By default, only a `GET` or `HEAD` is. */
  isRead?: boolean;
  /** Replaces the backend's `timeout`, as for a long upload. */
  timeoutMs?: number;
}

export interface BackendReply<Body = Buffer> {
  status: number;
  headers: Record<string, string | string[] | undefined>;
  body: Body;
}

/**
 * All calls to one backend: a deadline, retries for reads, a circuit breaker and a cap on the
 * reply. Redirects are never followed and cookies never kept. A failure to get a reply is thrown
 * as `unavailable`, with a message that holds no address, since addresses can hold secrets.
 */
export class BackendHttp {
  private readonly dispatcher: Dispatcher;

  private readonly retries = retry(handleWhen(isBackendFault), {
    maxAttempts: RETRIES,
    backoff: new ExponentialBackoff({ initialDelay: 50, maxDelay: 200 }),
  });

  private readonly circuit = circuitBreaker(handleWhen(isBackendFault), {
    breaker: new ConsecutiveBreaker(FAILURES_TO_OPEN_CIRCUIT),
    halfOpenAfter: CIRCUIT_OPEN_MS,
  });

  constructor(readonly network: NetworkSettings) {
    this.dispatcher = createDispatcher(network);
  }

  /**
   * Gives the whole reply, whatever its status, to `read`. Where that throws `unavailable`, as for
   * a web page in place of data, the call counts as failed and a read is tried again.
   */
  async call<T>(
    request: BackendRequest,
    read: (reply: BackendReply) => T | Promise<T>,
  ): Promise<T> {
    const { method = 'GET', timeoutMs = this.network.timeoutMs } = request;
    const deadline = new AbortController();
    const timer = setTimeout(() => deadline.abort(), timeoutMs);
    const attempt = async (): Promise<T> => read(await this.exchange(request, deadline.signal));
    const isRead = request.isRead ?? (method === 'GET' || method === 'HEAD');
    try {
      return await this.guarded(() =>
        isRead ? this.retries.execute(attempt, deadline.signal) : attempt(),
      );
    } finally {
      clearTimeout(timer);
    }
  }

  /** Gives the body as it arrives, without retries or a cap. Read it to its end, or destroy it. */
  stream(request: BackendRequest): Promise<BackendReply<Readable>> {
    return this.guarded(() => this.open(request).catch(unreachable));
  }

  close(): Promise<void> {
    return this.dispatcher.destroy();
  }

  private async guarded<T>(call: () => Promise<T>): Promise<T> {
    try {
      return await this.circuit.execute(call);
    } catch (error) {
      if (!(error instanceof BrokenCircuitError)) throw error;
      throw new OcsError('unavailable', 'The backend keeps failing, and is being given a rest.', {
        retryAfterMs: CIRCUIT_OPEN_MS,
      });
    }
  }

  private async exchange(request: BackendRequest, signal: AbortSignal): Promise<BackendReply> {
    const headers = { 'accept-encoding': 'gzip', ...request.headers };
    try {
      const reply = await this.open({ ...request, headers }, signal);
      const body = await readAll(reply.body);
      const isGzipped = reply.headers['content-encoding'] === 'gzip' && body.length > 0;
      return { ...reply, body: isGzipped ? await inflate(body) : body };
    } catch (error) {
      return unreachable(signal.aborted ? { code: 'ETIMEDOUT' } : error);
    }
  }

  private async open(
    { url, method = 'GET', headers, body, timeoutMs }: BackendRequest,
    signal?: AbortSignal,
  ): Promise<BackendReply<Readable>> {
    const isForm = body instanceof URLSearchParams;
    const reply = await httpRequest(url, {
      dispatcher: this.dispatcher,
      method,
      signal,
      headersTimeout: timeoutMs,
      body: isForm ? body.toString() : body,
      headers: {
        'user-agent': `ocs-gateway/${VERSION}`,
        ...(isForm && { 'content-type': 'application/x-www-form-urlencoded' }),
        ...headers,
      },
    }).catch((error: unknown) => {
      if (body instanceof Readable) body.destroy();
      throw error;
    });
    // Destroying a body before its end raises an error, which must not end the process.
    reply.body.on('error', () => undefined);
    return { status: reply.statusCode, headers: reply.headers, body: reply.body };
  }
}

export function headerOf(reply: BackendReply<unknown>, name: string): string | undefined {
  const value = reply.headers[name];
  return Array.isArray(value) ? value[0] : value;
}

/** Reads `Retry-After`, which holds seconds or a date. */
export function retryAfterMs(header: string | null | undefined): number | undefined {
  if (!header) return undefined;
  const wait = /^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return Number.isFinite(wait) ? Math.max(wait, 0) : undefined;
}

export function serverError(reply: BackendReply<unknown>): OcsError {
  return new OcsError('unavailable', `The backend answered with HTTP ${reply.status}.`, {
    retryAfterMs: retryAfterMs(headerOf(reply, 'retry-after')),
  });
}

export function toResponse({ status, headers, body }: BackendReply): Response {
  const pairs = Object.entries(headers)
    .filter(([name]) => name !== 'content-encoding' && name !== 'content-length')
    .flatMap(([name, values = []]) => [values].flat().map((value) => [name, value]));
  return new Response(body.length > 0 ? body : null, { status, headers: pairs });
}

function isBackendFault(error: unknown): boolean {
  return isFailure(error, 'unavailable');
}

function tooLarge(): OcsError {
  const limit = sizeInWords(MAX_REPLY_BYTES);
  return new OcsError('unavailable', `The backend's reply is larger than ${limit}.`);
}

async function readAll(body: Readable): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > MAX_REPLY_BYTES) throw tooLarge();
    chunks.push(chunk);
  }
  return Buffer.concat(chunks, size);
}

function inflate(body: Buffer): Promise<Buffer> {
  return promisify(gunzip)(body, { maxOutputLength: MAX_REPLY_BYTES, chunkSize: 2 ** 17 });
}

function unreachable(error: unknown): never {
  if (error instanceof OcsError) throw error;

  const code = codeOf(error) ?? '';
  if (code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge();
  throw /TIME(D_?)?OUT/.test(code) ? backendSilent() : backendUnreachable(error);
}
