import type { Request } from 'express';
import { readCredentials } from '../../core/auth/credentials';
import type { Engine } from '../../core/engine';
import type { Link } from '../../core/files';
import type { Operation } from '../../core/operations/operation';
import { validate } from '../../core/operations/validate';
import { type Provider, serves } from '../../core/provider';
import type { Page } from '../../core/services/common';
import { getContent, listCategories, listContent } from '../../core/services/content/operations';
import type { Category, Content } from '../../core/services/content/port';
import { FileLinks } from '../file-links';
import { visitOf } from '../visit';
import { CategoryTree } from './category-tree';
import { type Browsing, Site } from './site';

export function hasContent(provider: Provider): boolean {
  return serves(provider, listContent);
}

/** One provider's content, as one request may see it. It is read the way that clients read it. */
export class Shop {
  readonly site: Site;
  /** Set where the cache stood in for a failing backend: when it had last answered. */
  outdatedSince: number | undefined;
  private readonly urlOf: (link: Link) => string;

  constructor(
    private readonly engine: Engine,
    private readonly request: Request,
    readonly provider: Provider,
  ) {
    this.site = new Site(request);
    const links = new FileLinks(engine.secrets);
    this.urlOf = links.writerFor(provider, provider.services.content, this.site.root);
  }

  async categories(): Promise<CategoryTree> {
    const areListed = serves(this.provider, listCategories);
    return new CategoryTree(areListed ? await this.read<Category[]>(listCategories, {}) : []);
  }

  list(browsing: Browsing, pageSize: number): Promise<Page<Content>> {
    return this.read(listContent, { ...browsing, pagesize: String(pageSize) });
  }

  item(id: string): Promise<Content> {
    return this.read(getContent, { id });
  }

  /** Where a link may lead. Authors write these, so nothing but HTTP passes. */
  addressOf(link: Link | undefined): string | undefined {
    if (typeof link === 'object') return this.urlOf(link);
    const url = URL.parse(link ?? '');
    return url && /^https?:$/.test(url.protocol) ? url.href : undefined;
  }

  /** A picture's address at the gateway. One that only another site has is never loaded. */
  pictureAt(link: Link | undefined): string | undefined {
    const own = typeof link === 'string' ? this.provider.services.content?.pictureAt?.(link) : link;
    return own && this.urlOf(own);
  }

  private async read<Value>(
    operation: Operation,
    parameters: Record<string, string>,
  ): Promise<Value> {
    const { provider, request } = this;
    const { dispatcher } = this.engine;
    // A browser repeats any login that it has for this host, which may be meant for someone else.
    const header = provider.closed ? request.headers.authorization : undefined;
    const credentials = readCredentials(header, 'v1', provider.auth?.auth);
    const { address } = visitOf(request);

    const asker = await dispatcher.admit(operation, { provider, address, credentials });
    const input = validate(operation, parameters);
    const { entry, value } = await dispatcher.execute(operation, input, asker);
    if (entry && entry.retryAt > 0) this.outdatedSince = entry.fetchedAt;
    return value() as Value;
  }
}
