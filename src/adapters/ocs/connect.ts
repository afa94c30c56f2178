import type { BackendHttp } from '../shared/http';
import { OcsServer } from './api/server';
import { Transport } from './api/transport';
import { LinkClient } from './links/link-client';
import { type RemoteContent, remoteContent } from './services/content';

export interface ServerSettings {
  url: string;
  /** Origins besides the server's own that links may lead to, although they are not public. */
  fileOrigins: readonly string[];
  trustsProxy: boolean;
}

export interface Connection {
  server: OcsServer;
  content: RemoteContent;
  /** Close it when done. */
  linkClient: LinkClient;
}

/** What the backend and the mirror both read a server with. */
export function connect(settings: ServerSettings, http: BackendHttp): Connection {
  const { url, fileOrigins, trustsProxy } = settings;
  const linkClient = new LinkClient(http.network, [new URL(url).origin, ...fileOrigins]);
  const server = new OcsServer(new Transport({ url, http, links: linkClient, trustsProxy }));
  return { server, content: remoteContent(server), linkClient };
}
