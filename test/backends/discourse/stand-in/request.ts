import type { IncomingHttpHeaders } from 'node:http';
import type { Forum, User } from './forum';
import type { Limits } from './limits';

/** What an administrator can set. */
export interface Settings {
  loginRequired: boolean;
  singleSignOn: boolean;
  readOnly: boolean;
  lazyCategories: boolean;
  solvedPlugin: boolean;
  eventsPlugin: boolean;
}

/** A request, with all that its handler needs. */
export interface Call {
  forum: Forum;
  settings: Settings;
  limits: Limits;
  now: number;
  headers: IncomingHttpHeaders;
  cookies: Record<string, string>;
  replyHeaders: Record<string, string | string[]>;
  /** Such as `GET /t/{id}.json`. */
  route: string;
  params: Record<string, string>;
  query: URLSearchParams;
  body: Record<string, unknown>;
  user?: User;
  via?: 'cookie' | 'user key' | 'admin key';
}

/** By method and path, spelt as in OpenAPI. A handler gives the JSON of an HTTP 200. */
export type Routes = Record<string, (call: Call) => unknown>;

/** Any reply but HTTP 200. A text is sent as plain text. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    readonly body?: object | string,
    readonly headers: Record<string, string> = {},
  ) {
    super(`HTTP ${status}`);
  }
}

export function refuse(status: number, type: string, text: string): never {
  throw new Refusal(status, { errors: [text], error_type: type });
}

export function notFound(): never {
  refuse(404, 'not_found', 'That address or thing could not be found.');
}

export function invalidAccess(text = 'You may not view that.'): never {
  refuse(403, 'invalid_access', text);
}

export function invalidParameter(name: string): never {
  refuse(400, 'invalid_parameters', `The request has an invalid parameter: ${name}`);
}

export function loggedIn({ user }: Call) {
  return user ?? refuse(403, 'not_logged_in', 'That needs a login.');
}

export function pageNumber({ query }: Call, first: number) {
  const page = query.get('page') ?? String(first);
  return /^\d+$/.test(page) ? Number(page) : invalidParameter('page');
}
