import type { IncomingMessage } from 'node:http';
import { isIP, isIPv6 } from 'node:net';
import proxyAddress from 'proxy-addr';
import type { ServerSettings } from './settings';

const HOST = /^([\w.-]{1,253}|\[[\da-f:.]{2,45}\])(:\d{1,5})?$/i;
const MAPPED_IPV4 = '::ffff:';

type Trust = (address: string, hop: number) => boolean;

/** Tells who is calling and under which address, as far as trusted proxies say. */
export class Addresses {
  private readonly trust: Trust | undefined;
  private readonly scheme: string;
  private lastValid = '';

  constructor(private readonly settings: ServerSettings) {
    const { trustProxy, tls } = settings;
    this.scheme = tls ? 'https' : 'http';
    if (Array.isArray(trustProxy)) this.trust = proxyAddress.compile(trustProxy);
    else if (trustProxy > 0) this.trust = (_address, hop) => hop < trustProxy;
  }

  clientOf(request: IncomingMessage): string {
    const peer = request.socket.remoteAddress ?? '';
    if (!this.trust || request.headers['x-forwarded-for'] === undefined) return plain(peer);

    // Some proxies add the port.
    const named = proxyAddress(request, this.trust).replace(/^(?:\[(.*)\]|([\d.]+)):\d+$/, '$1$2');
    return plain(isIP(named) ? named : peer);
  }

  /** The gateway's own address as the caller knows it, without a final slash. */
  gatewayUrlOf(request: IncomingMessage): string {
    if (this.settings.publicUrl !== undefined) return this.settings.publicUrl;

    const { headers, socket } = request;
    const isProxied = this.trust?.(socket.remoteAddress ?? '', 0) === true;
    const host = (isProxied ? firstOf(headers['x-forwarded-host']) : undefined) ?? headers.host;
    const isSecure = isProxied && firstOf(headers['x-forwarded-proto']) === 'https';
    const url = `${isSecure ? 'https' : this.scheme}://${host ?? ''}`;
    if (url === this.lastValid) return url;
    if (HOST.test(host ?? '') && URL.canParse(url)) return (this.lastValid = url);
    return urlOf(this.scheme, plain(socket.localAddress ?? 'localhost'), socket.localPort ?? 0);
  }
}

export function urlOf(scheme: string, host: string, port: number): string {
  return `${scheme}://${isIPv6(host) ? `[${host}]` : host}:${port}`;
}

function plain(address: string): string {
  const isMapped = address.startsWith(MAPPED_IPV4) && address.includes('.');
  return isMapped ? address.slice(MAPPED_IPV4.length) : address;
}

function firstOf(header: string | string[] | undefined): string | undefined {
  return header?.toString().split(',', 1)[0]?.trim();
}
