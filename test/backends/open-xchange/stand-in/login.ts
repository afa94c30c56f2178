import { createHash, randomBytes } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { Fault, need } from './protocol';
import { HOME_CONTEXT, type State } from './state';

const MAX_SESSIONS_OF_A_USER = 100;

export function logIn(
  state: State,
  form: Record<string, string>,
  request: IncomingMessage,
  response: ServerResponse,
) {
  const [name, context = HOME_CONTEXT.name] = need({ query: form }, 'name')
    .toLowerCase()
    .split('@');
  const user = state.users.find((one) => one.login_info === name && one.context.name === context);
  if (user?.password !== need({ query: form }, 'password')) {
    throw new Fault('LGI-0006', 'USER_INPUT');
  }
  if (state.sessionsOf(user).length >= MAX_SESSIONS_OF_A_USER) {
    throw new Fault('SES-0007', 'USER_INPUT');
  }

  const [id, secret, route] = [16, 16, 8].map((size) => randomBytes(size).toString('hex'));
  const session = { id, user, secret, route, cookieName: cookieNameFor(request) };
  state.sessions.set(id, session);
  response.setHeader('set-cookie', [
    `${session.cookieName}=${secret}; Path=/; Secure; HttpOnly`,
    `JSESSIONID=${route}; Path=/; Secure; HttpOnly`,
  ]);
  return {
    session: id,
    user: user.login_info,
    user_id: user.id,
    context_id: user.context.id,
    requires_multifactor: user.hasSecondFactor,
  };
}

/** It takes the id, both cookies and the `User-Agent` of the login. */
export function sessionOf(state: State, query: Record<string, string>, request: IncomingMessage) {
  const session = state.sessions.get(need({ query }, 'session'));
  const cookies = new URLSearchParams(request.headers.cookie?.replaceAll('; ', '&'));
  if (
    !session ||
    cookies.get(cookieNameFor(request)) !== session.secret ||
    cookies.get('JSESSIONID') !== session.route
  ) {
    throw new Fault('SES-0203', 'TRY_AGAIN');
  }
  return session;
}

function cookieNameFor({ headers }: IncomingMessage) {
  const hash = createHash('md5').update(String(headers['user-agent'])).digest('base64url');
  return `open-xchange-secret-${hash}`;
}
