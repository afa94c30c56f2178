import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import type { Credentials } from '../../../core/caller';
import type { Upload } from '../../../core/files';
import type { BackendRequest } from '../../shared/http';

/** What is unset is not sent. */
export type Parameters = Record<string, string | number | undefined>;

export interface ApiRequest {
  method: 'GET' | 'POST';
  /** Below the base address; see `path`. */
  path: string;
  parameters?: Parameters;
  upload?: Upload;
  /** A `GET` that must not be repeated, such as a purchase. */
  hasEffect?: boolean;
}

/** A template tag that keeps each value within one segment, and leaves off unset last ones. */
export function path(texts: TemplateStringsArray, ...values: Parameters[string][]): string {
  const segments = values.map((value = '') => encode(value));
  return String.raw(texts, ...segments).replace(/\/+$/, '');
}

export function urlOf(request: ApiRequest, base: string): URL {
  const url = new URL(base + request.path);
  if (request.method === 'GET') url.search = formOf(request.parameters);
  return url;
}

/** Made anew for each attempt, as an upload can be read only once. */
export function bodyOf(request: ApiRequest): Pick<BackendRequest, 'headers' | 'body'> {
  if (request.method === 'GET') return {};
  if (request.upload) return multipartOf(request.upload);
  return {
    headers: { 'content-type': 'application/x-www-form-urlencoded' },
    body: formOf(request.parameters),
  };
}

export function authorizationOf(credentials: Credentials): string {
  const { kind, secret } = credentials;
  if (kind === 'bearer' || kind === 'storeToken') return `Bearer ${secret}`;
  const pair = credentials.kind === 'password' ? `${credentials.login}:${secret}` : `${secret}:`;
  return `Basic ${Buffer.from(pair).toString('base64')}`;
}

/** Spaces are `%20`, since servers disagree on what `+` means. */
function formOf(parameters: Parameters = {}): string {
  return Object.entries(parameters)
    .flatMap(([name, value]) => (value === undefined ? [] : `${encode(name)}=${encode(value)}`))
    .join('&');
}

function encode(value: string | number): string {
  // Half of a surrogate pair would make the encoder throw.
  return encodeURIComponent(String(value).replace(/\p{Cs}/gu, '\ufffd'));
}

function multipartOf(upload: Upload): Pick<BackendRequest, 'headers' | 'body'> {
  const boundary = randomUUID();
  const name = upload.name.replace(/\p{Cc}/gu, '_').replace(/["\\]/g, '\\$&');
  const head = Buffer.from(
    `--${boundary}\r\n` +
      `Content-Disposition: form-data; name="localfile"; filename="${name}"\r\n` +
      'Content-Type: application/octet-stream\r\n\r\n',
  );
  const tail = Buffer.from(`\r\n--${boundary}--\r\n`);
  async function* parts(): AsyncGenerator<Buffer> {
    yield head;
    yield* createReadStream(upload.path);
    yield tail;
  }
  return {
    headers: {
      'content-type': `multipart/form-data; boundary=${boundary}`,
      'content-length': String(head.length + upload.size + tail.length),
    },
    body: Readable.from(parts(), { objectMode: false }),
  };
}
