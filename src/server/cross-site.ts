import type { IncomingMessage } from 'node:http';
import { OcsError } from '../core/errors';

/** A browser adds a remembered Basic login to whatever another site makes it send. */
export function refuseCrossSite({ headers }: IncomingMessage, gatewayUrl: string): void {
  const { 'sec-fetch-site': site = 'none', origin, host } = headers;
  const isOwnOrigin =
    origin === undefined ||
    origin === new URL(gatewayUrl).origin ||
    (URL.canParse(origin) && new URL(origin).host === host);
  if (isOwnOrigin && (site === 'same-origin' || site === 'none')) return;
  throw new OcsError('forbidden', 'A request that a browser sends from another site is refused.');
}
