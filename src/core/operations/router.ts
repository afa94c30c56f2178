import type { Surface } from '../envelope/surface';
import { OcsError } from '../errors';
import { type Operation, type Route, surfacesOf } from './operation';

export interface Match {
  operation: Operation;
  pathParameters: Record<string, string>;
}

export interface Pattern {
  method: string;
  segments: string[];
}

/** A route with optional parameters is one pattern for each length that it can have. */
export function patternsOf(route: Route): Pattern[] {
  const [method = '', path = ''] = route.split(' ');
  const written = path.split('/').filter(Boolean);
  const segments = written.map((segment) => segment.replace(/\?$/, ''));
  const optionalCount = written.filter((segment) => segment.endsWith('?')).length;
  return Array.from({ length: optionalCount + 1 }, (_, omitted) => ({
    method,
    segments: segments.slice(0, segments.length - omitted),
  }));
}

export class Router {
  private readonly routes: (Pattern & { operation: Operation })[];

  constructor(operations: readonly Operation[]) {
    this.routes = operations
      .flatMap((operation) =>
        [operation.route, ...(operation.aliases ?? [])]
          .flatMap(patternsOf)
          .map((pattern) => ({ ...pattern, operation })),
      )
      .sort((a, b) => parameterCount(a) - parameterCount(b));
  }

  /** `segments` are decoded, and lie below the surface. */
  find(surface: Surface, method: string, segments: readonly string[]): Match {
    const routes = this.routes.filter(
      (route) => fits(route, segments) && surfacesOf(route.operation).includes(surface),
    );
    const route = routes.find((candidate) => candidate.method === method);
    if (route) return { operation: route.operation, pathParameters: capture(route, segments) };

    const methods = [...new Set(routes.map((candidate) => candidate.method))].join(' or ');
    const message = methods ? `This path takes ${methods}.` : 'There is no operation at this path.';
    throw new OcsError('unknownPath', message);
  }
}

function isParameter(segment: string): boolean {
  return segment.startsWith(':');
}

function parameterCount({ segments }: Pattern): number {
  return segments.filter(isParameter).length;
}

function fits({ segments }: Pattern, given: readonly string[]): boolean {
  return (
    segments.length === given.length &&
    segments.every((segment, index) => isParameter(segment) || segment === given[index])
  );
}

function capture({ segments }: Pattern, given: readonly string[]): Record<string, string> {
  return Object.fromEntries(
    segments.flatMap((segment, index) =>
      isParameter(segment) ? [[segment.slice(1), given[index] ?? '']] : [],
    ),
  );
}
