import { LARGEST_PAGE } from '../adapters/ocs/api/endpoint';
import { connect, type Connection } from '../adapters/ocs/connect';
import { checkedBytes, MAX_PICTURE_BYTES } from '../adapters/ocs/files/checked-bytes';
import { nameFromLink } from '../adapters/ocs/files/identity';
import { locate } from '../adapters/ocs/files/locate';
import { BackendHttp } from '../adapters/shared/http';
import { isOutage } from '../core/errors';
import type { Page } from '../core/services/common';
import type { Category, Content, ContentFile } from '../core/services/content/port';
import type { Pace } from './pace';

const TIMEOUT_MS = 30_000;
const MAX_FILE_BYTES = 16 * 2 ** 30;
/** Each is longer than the circuit breaker stays open. */
const RECOVERY_WAITS_MS = [2500, 5000];

/** Takes a stream in whole, or fails with it. */
type Sink<T> = (bytes: AsyncIterable<Buffer>) => Promise<T>;

/** The store that is being mirrored, read as a stranger and within its limits. */
export class Store {
  readonly origin: string;
  private readonly http = new BackendHttp({ timeoutMs: TIMEOUT_MS });
  private readonly connection: Connection;

  constructor(
    url: string,
    fileOrigins: readonly string[],
    private readonly pace: Pace,
  ) {
    this.origin = new URL(url).origin;
    this.connection = connect({ url, fileOrigins, trustsProxy: false }, this.http);
  }

  categories(): Promise<Category[]> {
    return this.pace.patiently(() => this.connection.content.categories({}, {}));
  }

  list(categories: string[], page: number): Promise<Page<Content>> {
    const unfiltered = { distributions: [], licenses: [], hostedOnly: false, extra: {} };
    const query = { ...unfiltered, categories, sort: 'new', page, pageSize: LARGEST_PAGE } as const;
    return this.pace.patiently(() => this.connection.content.list(query, {}));
  }

  item(id: string): Promise<Content> {
    return this.pace.patiently(() => this.connection.content.get({ id }, {}));
  }

  file<T>(item: Content, file: ContentFile, sink: Sink<T>): Promise<T> {
    const { content, linkClient } = this.connection;
    return this.pace.patiently(async () => {
      // Asked for on each attempt, as a wait may outlast the link.
      const remote = await locate(content, item, file);
      await this.pace.turnForFile();
      return sink(checkedBytes(linkClient, remote, MAX_FILE_BYTES));
    });
  }

  picture<T>(url: string, sink: Sink<T>): Promise<T> {
    const picture = { url, name: nameFromLink(url) };
    return this.pace.patiently(() =>
      sink(checkedBytes(this.connection.linkClient, picture, MAX_PICTURE_BYTES)),
    );
  }

  /** Tells a store that is down from one item that is broken, and sits out a hiccup. */
  async isUp(): Promise<boolean> {
    for (const waitMs of RECOVERY_WAITS_MS) {
      if (await this.answers()) return true;
      await this.pace.clock.sleep(waitMs);
    }
    return this.answers();
  }

  async close(): Promise<void> {
    await Promise.all([this.connection.linkClient.close(), this.http.close()]);
  }

  private answers(): Promise<boolean> {
    return this.connection.server.ask({ method: 'GET', path: 'config' }).then(
      () => true,
      (error: unknown) => !isOutage(error),
    );
  }
}
