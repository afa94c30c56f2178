import type { Request } from 'express';
import type { Provider } from '../../core/provider';
import { visitOf } from '../visit';

/** A listing's parameters, as `content/data` names them. */
export interface Browsing {
  search?: string;
  categories?: string;
  sortmode?: string;
  page?: string;
}

/** The addresses of the pages. They name no host, so they work under each name of the gateway. */
export class Site {
  /** The gateway's address for clients, without a final slash. */
  readonly url: string;
  /** The path of that address, which is empty without a prefix. */
  readonly root: string;

  constructor(request: Request) {
    this.url = visitOf(request).gatewayUrl;
    this.root = new URL(this.url).pathname.replace(/\/$/, '');
  }

  providerFile(provider?: Provider): string {
    return `${this.url}${provider ? `/${provider.id}` : ''}/providers.xml`;
  }

  front({ id }: Provider): string {
    return `${this.root}/${id}/`;
  }

  browse(provider: Provider, browsing: Browsing = {}): string {
    const given = Object.entries({ ...browsing }).filter(([, value]) => value);
    const query = new URLSearchParams(given).toString();
    return `${this.front(provider)}browse${query && `?${query}`}`;
  }

  item(provider: Provider, id: string): string {
    return `${this.browse(provider)}/${encodeURIComponent(id)}`;
  }
}
