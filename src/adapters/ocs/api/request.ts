import type { Upload } from '../../../core/files';
import type { BackendRequest } from '../../shared/http';
import { ANY_BYTES } from '../../shared/media-type';
import { multipart } from '../../shared/multipart';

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
  if (request.upload) {
    const { path, name, size } = request.upload;
    return multipart({}, { path, name, size, field: 'localfile', type: ANY_BYTES });
  }
  return {
    headers: { 'content-type': 'application/x-www-form-urlencoded' },
    body: formOf(request.parameters),
  };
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
