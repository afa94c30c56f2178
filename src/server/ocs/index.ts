import type { RequestHandler } from 'express';
import { Router } from '../../core/operations/router';
import { OPERATIONS } from '../../core/operations/table';
import { relayRouteOf } from '../../core/relay';
import { visitOf } from '../visit';
import { Exchange, type OcsTools } from './exchange';
import { Renderer } from './renderer';
import { targetOf } from './target';

/** Answers everything below the three surfaces, always with an envelope. */
export function ocsRoute(given: Omit<OcsTools, 'router' | 'renderer'>): RequestHandler {
  const router = new Router(OPERATIONS);
  const tools = { ...given, router, renderer: new Renderer(given.engine.cache) };

  return async (request, response, next) => {
    const visit = visitOf(request);
    const isRelayed = relayRouteOf(visit.provider, visit.path) !== undefined;
    const target = isRelayed ? undefined : targetOf(visit, request.method);
    if (target) await new Exchange(tools, request, response, target).run();
    else next();
  };
}
