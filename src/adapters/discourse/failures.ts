import { z } from 'zod';
import { OcsError } from '../../core/errors';
import { htmlToText } from '../../core/html-to-text';
import { type BackendReply, headerOf, serverError } from '../shared/http';

const MAX_REASON_LENGTH = 500;

const errorBody = z.object({
  errors: z.array(z.string()).catch([]),
  error_type: z.string().optional().catch(undefined),
  extras: z.object({ wait_seconds: z.number() }).optional().catch(undefined),
});

type ErrorBody = z.output<typeof errorBody>;

export function isJson(reply: BackendReply): boolean {
  return headerOf(reply, 'content-type')?.includes('json') ?? false;
}

export function errorBodyOf(reply: BackendReply): ErrorBody {
  try {
    return errorBody.parse(JSON.parse(reply.body.toString()));
  } catch {
    return { errors: [] };
  }
}

/** Discourse treats a request with a dead cookie as anonymous, and says so only in a header. */
export function isLoggedOut(reply: BackendReply): boolean {
  if (headerOf(reply, 'discourse-logged-out')) return true;
  return (
    reply.status === 403 &&
    (reply.body.includes('"BAD CSRF"') || errorBodyOf(reply).error_type === 'not_logged_in')
  );
}

/** OCS has no codes for Discourse's rules, so its reasons are passed on, in the site's language. */
export function failureOf(reply: BackendReply): OcsError {
  const reason = htmlToText(errorBodyOf(reply).errors.join('; ')).slice(0, MAX_REASON_LENGTH);
  const refusal = reason ? `Discourse refused this: ${reason}` : 'Discourse refused this.';
  switch (reply.status) {
    case 400:
    case 409:
    case 422:
      return new OcsError('invalid', refusal);
    case 403:
      return new OcsError('forbidden', refusal);
    case 404:
    case 410:
      return new OcsError('notFound', 'Discourse does not have this, or does not show it to you.');
    case 413:
      return new OcsError('tooLarge', 'This is too large for Discourse.');
    default:
      return errorBodyOf(reply).error_type === 'read_only'
        ? new OcsError('unavailable', refusal)
        : serverError(reply);
  }
}

export function unreadable(): OcsError {
  return new OcsError('unavailable', "The backend's reply is not what Discourse sends.");
}
