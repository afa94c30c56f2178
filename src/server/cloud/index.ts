import { Router } from 'express';
import type { Engine } from '../../core/engine';

/** What cloud clients use besides OCS. */
export function cloudRoutes(_engine: Engine): Router {
  return Router({ caseSensitive: true });
}
