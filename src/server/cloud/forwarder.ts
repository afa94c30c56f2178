import type { Request, Response } from 'express';
import { createProxyMiddleware, type RequestHandler } from 'http-proxy-middleware';
import type { IncomingMessage } from 'node:http';
import { backendSilent, backendUnreachable, type OcsError } from '../../core/errors';
import type { Relay } from '../../core/relay';
import { agentFor } from './agent';

/** Nextcloud is silent while it joins the chunks of an upload, or copies a large folder. */
const MAX_SILENCE_MS = 15 * 60_000;

interface Waiter {
  resolve: (reply: IncomingMessage) => void;
  reject: (error: OcsError) => void;
}

/** Streams requests to one backend, and hands back its replies unread. */
export class Forwarder {
  private readonly waiters = new WeakMap<Request, Waiter>();
  private readonly proxy: RequestHandler<Request, Response>;

  constructor(relay: Relay) {
    const { target, network } = relay;
    this.proxy = createProxyMiddleware<Request, Response>({
      target,
      agent: agentFor(relay),
      changeOrigin: true,
      // Keeps the path from being parsed, and so changed, after it has been checked.
      toProxy: true,
      selfHandleResponse: true,
      proxyTimeout: Math.max(MAX_SILENCE_MS, network.timeoutMs),
      on: {
        proxyReq: (outgoing, request, response) => {
          // The proxy then hangs up, which would pass for a reset by the backend.
          outgoing.once('timeout', () => this.waiters.get(request)?.reject(backendSilent()));
          response.once('close', () => response.writableFinished || outgoing.destroy());
        },
        proxyRes: (reply, request) => this.waiters.get(request)?.resolve(reply),
        error: (error, request) => this.waiters.get(request)?.reject(backendUnreachable(error)),
      },
    });
  }

  /** Sends the request's path and headers as they now are. Gives nothing if its client leaves. */
  send(request: Request, response: Response): Promise<IncomingMessage | undefined> {
    return new Promise((resolve, reject) => {
      if (response.closed) {
        resolve(undefined);
        return;
      }
      // The proxy and a pipeline together wait for its end more often than Node.js expects.
      response.setMaxListeners(20).once('close', () => resolve(undefined));
      this.waiters.set(request, { resolve, reject });
      void this.proxy(request, response, reject);
    });
  }
}
