import type { Request, Response } from 'express';
import { ignoresBearer, readCredentials } from '../../core/auth/credentials';
import type { Reply } from '../../core/cache/entry';
import type { Asker, Result } from '../../core/dispatcher';
import type { Engine } from '../../core/engine';
import { CONTENT_TYPES, writeFailure, writeSuccess } from '../../core/envelope/envelope';
import { statusOf, successCode } from '../../core/envelope/status';
import type { Dialect } from '../../core/envelope/surface';
import type { OcsError } from '../../core/errors';
import { giveWay } from '../../core/give-way';
import type { Operation } from '../../core/operations/operation';
import type { Match, Router } from '../../core/operations/router';
import { validate } from '../../core/operations/validate';
import type { Outcome, Tally } from '../../core/statistics';
import { refuseCrossSite } from '../cross-site';
import { asOcsError, beginFailure } from '../failures';
import type { FileLinks } from '../file-links';
import type { HitPath } from '../hit-path';
import { hasFormType, readBody } from '../input/body';
import { parametersFrom, readForm } from '../input/form';
import { Uploads } from '../input/uploads';
import { acceptsGzip, ageHeader, finishReply, sendReply } from '../replies';
import type { ServerSettings } from '../settings';
import { type Visit, visitOf } from '../visit';
import type { Renderer } from './renderer';
import { dialectOf, segmentsOf, type Target, withFormat } from './target';

const EMPTY_LOGIN = `Basic ${btoa(':')}`;

export interface OcsTools {
  engine: Engine;
  settings: ServerSettings;
  router: Router;
  renderer: Renderer;
  links: FileLinks;
  hitPath: HitPath;
}

/** One OCS request, from its address to its envelope. */
export class Exchange {
  private readonly visit: Visit;
  private readonly uploads: Uploads;
  private dialect: Dialect;
  private route = 'none';
  /** Set once the caller is admitted. From then on, failures have the operation's own codes. */
  private admittedTo: Operation | undefined;

  constructor(
    private readonly tools: OcsTools,
    private readonly request: Request,
    private readonly response: Response,
    private readonly target: Target,
  ) {
    this.visit = visitOf(request);
    this.uploads = new Uploads(tools.settings.dataDir, tools.settings.maxUploadBytes);
    this.dialect = dialectOf(request, target);
  }

  async run(): Promise<void> {
    const { engine } = this.tools;
    try {
      engine.rateLimit?.admit(this.visit.address);
      const match = this.findOperation();
      const asker = await this.admit(match.operation);
      const input = await this.readInput(match);
      const result = await engine.dispatcher.execute(match.operation, input, asker);
      await this.succeed(match.operation, input, asker, result);
    } catch (error) {
      this.fail(asOcsError(error, this.visit, engine.log));
    } finally {
      await this.uploads.discard();
    }
  }

  private get method(): string {
    return this.request.method === 'HEAD' ? 'GET' : this.request.method;
  }

  private findOperation(): Match {
    const { surface, path } = this.target;
    const match = this.tools.router.find(surface, this.method, segmentsOf(path));
    this.route = match.operation.route;
    if ('token' in match.pathParameters) this.visit.logged.path = this.route.replace(/^\w+ /, '…/');
    return match;
  }

  private async admit(operation: Operation): Promise<Asker> {
    const { provider, address, gatewayUrl, logged } = this.visit;
    const { authorization } = this.request.headers;
    const credentials = readCredentials(authorization, this.target.surface, provider.auth?.auth);
    // A GET that is never cached may act too: `content/download` buys.
    const mayAct = this.method !== 'GET' || (credentials !== undefined && !operation.dependsOn);
    if (mayAct) refuseCrossSite(this.request, gatewayUrl);

    const { dispatcher } = this.tools.engine;
    const asker = await dispatcher.admit(operation, { provider, address, credentials });
    this.admittedTo = operation;
    logged.user = asker.login?.user.id;
    return asker;
  }

  private async readInput({ operation, pathParameters }: Match): Promise<unknown> {
    const { request, target } = this;
    // Attica, whose GETs have this type, sends a plus as it is. Its POSTs have no query.
    const isAttica = target.surface === 'v1' && this.method === 'GET' && hasFormType(request);
    const { format, ...parameters } = parametersFrom([
      ...readForm(target.query, { plusIsSpace: !isAttica }),
      ...(await readBody(request, operation.upload && this.uploads)),
      ...Object.entries(pathParameters),
    ]);
    this.dialect = withFormat(this.dialect, format);
    return validate(operation, parameters);
  }

  private async succeed(
    operation: Operation,
    input: unknown,
    { provider, login }: Asker,
    { entry, source, servedBy, value }: Result,
  ): Promise<void> {
    const { request, response, dialect, tools } = this;
    const { gatewayUrl, logged } = this.visit;
    const compress = acceptsGzip(request);
    const render = async (): Promise<Reply> => {
      const urlOf = tools.links.writerFor(provider, provider.services[servedBy], gatewayUrl);
      const view = { ...dialect, provider, servedBy, gatewayUrl, urlOf };
      await giveWay();
      const payload = operation.present?.(value(), view, input) ?? {};
      await giveWay();
      const text = writeSuccess(payload, dialect);
      await giveWay();
      const isPrivate = entry?.policy.personal === true || provider.closed;
      const cacheControl = entry ? (isPrivate ? 'private, no-cache' : 'no-cache') : 'no-store';
      return finishReply(text, {
        contentType: CONTENT_TYPES[dialect.format],
        cacheControl,
        compress,
      });
    };

    const variant = JSON.stringify([this.route, provider.id, gatewayUrl, dialect, compress]);
    const reply = await (entry ? tools.renderer.replyFor(entry, variant, render) : render());
    this.record(source, successCode(dialect.surface));
    sendReply(request, response, reply, entry && ageHeader(entry.fetchedAt, Date.now()));
    if (!entry) return;

    tools.hitPath.learn(request, request.originalUrl, {
      entryKey: entry.key,
      variant,
      login,
      ignoresBearer: ignoresBearer(dialect.surface, provider.auth?.auth),
      hits: this.tally('hit'),
      staleHits: this.tally('stale'),
      logged,
    });
  }

  private fail(error: OcsError): void {
    const { response, dialect } = this;
    const status = statusOf(error, dialect, this.admittedTo);
    response.setHeader('Content-Type', CONTENT_TYPES[dialect.format]);
    if (status === 'success') {
      this.record('uncached', successCode(dialect.surface));
      response.end(writeSuccess({}, dialect));
      return;
    }
    this.record(error.kind, status.code);
    const envelope = writeFailure(status.code, error.message, dialect);
    const http = status.http === 401 && wouldLoopOnChallenge(this.request) ? 200 : status.http;
    beginFailure(response, error, http).end(envelope);
  }

  private record(outcome: Outcome, ocsStatus: number): void {
    const { provider, logged } = this.visit;
    Object.assign(logged, { provider: provider.id, operation: this.route, outcome, ocsStatus });
    this.tally(outcome).count++;
  }

  private tally(outcome: Outcome): Tally {
    return this.tools.engine.statistics.tally(this.visit.provider.id, this.route, outcome);
  }
}

/** Attica answers a challenge to a multipart request with an empty login, again and again. */
function wouldLoopOnChallenge(request: Request): boolean {
  return request.headers.authorization === EMPTY_LOGIN && Boolean(request.is('multipart'));
}
