import type { Codec } from '../../../core/envelope/record';
import { OcsError } from '../../../core/errors';
import { childOf, readXml, type XmlElement } from '../../../core/xml/read';
import { type BackendReply, headerOf, retryAfterMs, serverError } from '../../shared/http';

const OCS_ROOT = /<ocs[\s>]/;
const MAX_MESSAGE_LENGTH = 1000;

/** An OCS document, of success or of failure. */
export class Reply {
  readonly code: number;
  readonly message: string;
  readonly total: number | undefined;
  readonly data: XmlElement | undefined;

  constructor(root: XmlElement) {
    const meta = (name: string): string => childOf(childOf(root, 'meta'), name)?.text.trim() ?? '';
    // Several of the spec's examples of success have no status code.
    const code = wholeNumber(meta('statuscode')) ?? (meta('status') === 'ok' ? 100 : undefined);
    if (root.name !== 'ocs' || code === undefined) {
      throw new OcsError('unavailable', "The backend's reply has no OCS status.");
    }
    this.code = code;
    this.message = meta('message').slice(0, MAX_MESSAGE_LENGTH);
    this.total = wholeNumber(meta('totalitems'));
    this.data = childOf(root, 'data');
  }

  /** Servers differ on what a record's element is called, so any with fields is one. */
  all<Item>(codec: Codec<Item>): Item[] {
    return this.records().map((element) => codec.read(element));
  }

  one<Item>(codec: Codec<Item>): Item {
    const [element] = this.records();
    if (!element) throw new OcsError('notFound', 'The backend has no such entry.');
    return codec.read(element);
  }

  /** The text of a lone field, which stands in the data or in its one record. */
  field(name: string): string | undefined {
    const element = childOf(this.data, name) ?? childOf(this.records()[0], name);
    return element?.text.trim() || undefined;
  }

  private records(): XmlElement[] {
    return this.data?.children.filter(({ children }) => children.length > 0) ?? [];
  }
}

/** Gives `undefined` for a body that is not meant as OCS, such as a web page. */
export async function readReply({ body }: BackendReply): Promise<Reply | undefined> {
  const head = body.toString('latin1', 0, 1024).replaceAll('\0', '');
  return OCS_ROOT.test(head) ? new Reply(await readXml(body)) : undefined;
}

/** What a reply that is not OCS comes to. */
export function foreignFailure(reply: BackendReply): OcsError {
  const { status } = reply;
  if (status === 401) return new OcsError('unauthenticated', 'The backend asks for a login.');
  if (status === 413) return new OcsError('tooLarge', 'The backend refuses a request this large.');
  if (status === 429) return throttled(reply);
  if (status >= 300) return serverError(reply);
  return new OcsError('unavailable', `The backend sent ${sortOf(reply)} in place of OCS data.`);
}

export function sortOf({ body }: BackendReply): string {
  if (body.length === 0) return 'an empty reply';
  const isWebPage = /<(!doctype )?html/i.test(body.toString('latin1', 0, 1024));
  return isWebPage ? 'a web page' : 'something unknown';
}

export function throttled(reply: BackendReply): OcsError {
  return new OcsError('throttled', 'The backend has had too many requests. Try again later.', {
    retryAfterMs: retryAfterMs(headerOf(reply, 'retry-after')),
  });
}

function wholeNumber(text: string): number | undefined {
  return /^\d{1,15}$/.test(text) ? Number(text) : undefined;
}
