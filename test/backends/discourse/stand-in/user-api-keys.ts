import { constants, publicEncrypt } from 'node:crypto';
import type { Forum, User } from './forum';

const REQUIRED = ['nonce', 'scopes', 'client_id', 'application_name', 'public_key'];

/** What the site shows a user who opens `link` and chooses Authorize. */
export function authorize(forum: Forum, user: User, link: string) {
  const { pathname, searchParams } = new URL(link);
  const query = Object.fromEntries(searchParams);
  if (pathname !== '/user-api-key/new' || !REQUIRED.every((name) => query[name])) {
    throw new Error(`Discourse would refuse ${link}`);
  }
  const key = forum.addUserKey(user, query.scopes.split(','));
  const payload = JSON.stringify({ key, nonce: query.nonce, push: false, api: 4 });
  const encrypted = publicEncrypt(
    { key: query.public_key, padding: constants.RSA_PKCS1_PADDING },
    Buffer.from(payload),
  );
  // Ruby's Base64 has lines of 60 characters.
  return encrypted.toString('base64').replace(/.{1,60}/g, '$&\n');
}
