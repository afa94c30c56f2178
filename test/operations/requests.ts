import type { Surface } from '../../src/core/envelope/surface';
import type { Parameters } from '../../src/core/operations/parameters';
import { Router } from '../../src/core/operations/router';
import { OPERATIONS } from '../../src/core/operations/table';
import { validate } from '../../src/core/operations/validate';

const router = new Router(OPERATIONS);

/** `request` is a method and a path, as in `GET content/data/1`. */
export function route(request: string, surface: Surface = 'v1') {
  const [method, path] = request.split(' ');
  return router.find(surface, method, path.split('/').filter(Boolean));
}

/** What the backend would be given. */
export function inputOf(request: string, parameters: Parameters = {}, surface?: Surface) {
  const { operation, pathParameters } = route(request, surface);
  return validate(operation, { ...parameters, ...pathParameters });
}
