import { Router } from 'express';
import type { Engine } from '../../core/engine';
import { discoveryRoutes } from './discovery';
import { relayRoute } from './relay';

/** What cloud clients use besides OCS. */
export function cloudRoutes(engine: Engine): Router {
  return Router().use(discoveryRoutes(engine), relayRoute(engine));
}
