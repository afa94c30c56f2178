import { type FailureKind, OcsError } from '../../core/errors';
import { type BackendReply, headerOf, retryAfterMs, serverError } from '../shared/http';

/** The body of an OCS reply. */
export interface Envelope {
  code: number;
  message: string;
  data: unknown;
}

/** What an OCS status code means for one call. Many of Nextcloud's come without a message. */
export interface Refusal {
  kind: FailureKind;
  message: string;
  subject?: string;
}

export type Refusals = Partial<Record<number, Refusal | ((message: string) => Refusal)>>;

export const SUCCESS = 200;
const THROTTLED = 429;
/** Its words for this are those of a web page: "Internal Server Error", "Invalid query". */
const CODES_WITHOUT_A_REASON = [996, 998];

export const FEDERATION_IS_OFF = /does not support federated/;

const USUAL_REFUSALS: Refusals = {
  400: refusal('invalid', 'Nextcloud refused the parameters.'),
  403: refusal('forbidden', 'You may not do this.'),
  404: refusal('notFound', 'Nextcloud has no such thing.'),
  997: refusal('unauthenticated', 'Nextcloud refused the login.'),
  998: refusal('unsupported', 'The Nextcloud app that serves this is not enabled.'),
};

export function refusal(kind: FailureKind, message: string, subject?: string): Refusal {
  return { kind, message, subject };
}

export function failureOf({ code, message }: Envelope, refusals: Refusals): OcsError {
  const known = refusals[code] ?? USUAL_REFUSALS[code];
  const meaning = typeof known === 'function' ? known(message) : known;
  const told = CODES_WITHOUT_A_REASON.includes(code) ? '' : message;
  if (meaning) return new OcsError(meaning.kind, told || meaning.message, meaning);

  const isAboutInput = code > 100 && code < 200;
  return new OcsError(
    isAboutInput ? 'invalid' : 'unavailable',
    told || `Nextcloud failed with the status ${code}.`,
  );
}

/** Throws for whatever is no verdict of Nextcloud's on the request. */
export function envelopeOf(reply: BackendReply): Envelope {
  if (reply.status === 304) return { code: 304, message: '', data: [] };

  const { ocs } = Object(jsonOf(reply)) as {
    ocs?: { meta?: { statuscode?: unknown; message?: unknown }; data?: unknown } | null;
  };
  const code = ocs?.meta?.statuscode;
  const message = typeof ocs?.meta?.message === 'string' ? ocs.meta.message.trim() : '';
  const isOutage = code === 503 && !FEDERATION_IS_OFF.test(message);
  if (code === THROTTLED) throw throttled(reply);
  if (typeof code !== 'number' || isOutage) throw troubleOf(reply);
  return { code, message, data: ocs?.data };
}

/** A link that takes only uploads refuses to be listed, but does so after the login. */
export function isLinkOpen(reply: BackendReply): boolean {
  const { status, body } = reply;
  const isWebDav = body.includes('DAV:');
  if (isWebDav && status < 500 && status !== THROTTLED) return status !== 401;
  throw body.includes('MaxDelayReached') ? throttled(reply) : troubleOf(reply);
}

export function jsonOf({ body }: BackendReply): unknown {
  try {
    return JSON.parse(body.toString());
  } catch {
    return undefined;
  }
}

/** Names what came in place of data. A 401 here is some proxy's, and says nothing of the login. */
export function troubleOf(reply: BackendReply): OcsError {
  const { status, body } = reply;
  if (status === THROTTLED) return throttled(reply);
  if (headerOf(reply, 'x-nextcloud-maintenance-mode')) {
    return new OcsError('unavailable', 'Nextcloud is in maintenance mode.');
  }
  if (status >= 500) return serverError(reply);
  if (status === 400 && body.length === 0) {
    return new OcsError('invalid', 'Nextcloud refused the parameters, and gave no reason.');
  }
  if (status === 413 || status === 414) {
    return new OcsError('tooLarge', "The request is too large for Nextcloud's web server.");
  }
  return new OcsError('unavailable', `Nextcloud answered with ${describe(reply)}.`);
}

function describe(reply: BackendReply): string {
  const { status, body } = reply;
  if (status >= 300 && status < 400) return `a redirect (HTTP ${status}), as to a login page`;
  if (status === 400 && /trusted.domain/i.test(body.toString())) {
    return 'a refusal of its address, which is not among its trusted_domains';
  }
  const isPage = headerOf(reply, 'content-type')?.includes('html');
  return `${isPage ? 'a web page' : 'something else'} in place of data (HTTP ${status})`;
}

function throttled(reply: BackendReply): OcsError {
  return new OcsError('throttled', 'Nextcloud has had too many requests. Try again later.', {
    retryAfterMs: retryAfterMs(headerOf(reply, 'retry-after')),
  });
}
