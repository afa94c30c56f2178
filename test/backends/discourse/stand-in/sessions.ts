import { randomBytes } from 'node:crypto';
import type { User } from './forum';
import { type Call, invalidAccess, Refusal, type Routes } from './request';
import { basicUser, profileOf } from './shapes';

const ROTATE_MS = 600_000;

/** Sets `call.user` from a key or a cookie. */
export function identify(call: Call) {
  const { forum, headers, limits, route } = call;
  const isRead = route.startsWith('GET ');
  const userKey = headers['user-api-key'] as string | undefined;
  if (headers['api-key']) {
    const user = forum.findUser(headers['api-username'] as string | undefined);
    if (!user || headers['api-key'] !== forum.allUsersKey) invalidAccess('Wrong API key or user.');
    limits.count('adminKey');
    Object.assign(call, { user, via: 'admin key' });
  } else if (userKey) {
    const { user, scopes } = forum.userKeys.get(userKey) ?? invalidAccess();
    limits.count('userKey', userKey);
    const isAllowed = scopes.includes('write') || (isRead && scopes.includes('read'));
    if (!isAllowed && route !== 'GET /session/current.json') invalidAccess();
    Object.assign(call, { user, via: 'user key' });
  } else {
    identifyByCookie(call);
    if (!isRead && headers['x-csrf-token'] !== csrfTokenFor(call.cookies._forum_session)) {
      throw new Refusal(403, '["BAD CSRF"]');
    }
  }
}

/** A dead cookie makes the request anonymous. */
function identifyByCookie(call: Call) {
  const { forum, cookies, headers } = call;
  const session = forum.sessions.get(cookies._t);
  if (!session) {
    if (cookies._t) setCookie(call, '_t=; max-age=0');
    if (cookies._t || headers['discourse-logged-in']) {
      call.replyHeaders['discourse-logged-out'] = '1';
    }
    return;
  }
  Object.assign(call, { user: session.user, via: 'cookie' });
  if (call.now - session.madeAt > ROTATE_MS) {
    forum.sessions.delete(cookies._t);
    beginSession(call, session.user);
  }
}

function beginSession(call: Call, user: User) {
  const token = randomBytes(16).toString('hex');
  call.forum.sessions.set(token, { user, madeAt: call.now });
  setCookie(call, `_t=${token}`);
}

function setCookie({ replyHeaders }: Call, cookie: string) {
  const earlier = replyHeaders['set-cookie'] ?? [];
  replyHeaders['set-cookie'] = [...earlier, `${cookie}; path=/; secure; HttpOnly; SameSite=Lax`];
}

function csrfTokenFor(forumSession: string | undefined) {
  return forumSession ? `token-for-${forumSession}` : null;
}

export const sessionRoutes: Routes = {
  'GET /session/csrf.json'(call) {
    const forumSession = call.cookies._forum_session ?? randomBytes(8).toString('hex');
    setCookie(call, `_forum_session=${forumSession}`);
    return { csrf: csrfTokenFor(forumSession) };
  },

  'POST /session.json'(call) {
    const { forum, body, settings, limits } = call;
    if (settings.singleSignOn) invalidAccess();
    limits.count('login');

    const user = forum.findUser(String(body.login).replace(/@example\.org$/, ''));
    if (!user || user.password !== body.password) return { error: 'Wrong name or password' };
    if (user.hasSecondFactor) {
      const error = 'That second factor is not valid.';
      return { failed: 'FAILED', ok: false, error, reason: 'invalid_second_factor_method' };
    }
    beginSession(call, user);
    return { user_badges: [], user: profileOf(user, user) };
  },

  'GET /session/current.json'({ user }) {
    if (!user) throw new Refusal(404);
    const { admin, moderator, trustLevel } = user;
    return { current_user: { ...basicUser(user), admin, moderator, trust_level: trustLevel } };
  },

  'DELETE /session/{username}.json'({ forum, cookies }) {
    forum.sessions.delete(cookies._t);
    return { redirect_url: '/' };
  },
};
