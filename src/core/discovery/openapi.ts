import { z } from 'zod';
import type { Surface } from '../envelope/surface';
import { type Operation, surfacesOf } from '../operations/operation';
import { type Pattern, patternsOf } from '../operations/router';
import { OPERATIONS } from '../operations/table';
import { type Provider, serves } from '../provider';
import { VERSION } from '../version';
import { COMPONENTS, responsesOn } from './openapi-components';

type Schema = z.core.JSONSchema.BaseSchema;

/** An OpenAPI 3.1 document of every operation, short of its `servers`. */
export function openApiDocument(providers: readonly Provider[]): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const operation of OPERATIONS.filter(({ isPlaceholder }) => !isPlaceholder)) {
    const servedBy = providers.filter((provider) => serves(provider, operation));
    for (const surface of surfacesOf(operation)) {
      for (const pattern of patternsOf(operation.route)) {
        const path = `/ocs/${surface}/${pattern.segments.join('/').replace(/:(\w+)/g, '{$1}')}`;
        const described = describe(operation, surface, pattern, servedBy);
        paths[path] = { ...paths[path], [pattern.method.toLowerCase()]: described };
      }
    }
  }
  return {
    openapi: '3.1.0',
    info: {
      title: 'ocs-gateway',
      version: VERSION,
      description: 'Open Collaboration Services 1.6 and 2.0.',
      license: { name: 'MIT', identifier: 'MIT' },
    },
    paths,
    components: COMPONENTS,
  };
}

function describe(
  operation: Operation,
  surface: Surface,
  pattern: Pattern,
  servedBy: readonly Provider[],
): object {
  const ids = servedBy.map(({ id }) => id);
  const service = 'service' in operation ? operation.service : 'general';
  return {
    operationId: [surface, pattern.method, ...pattern.segments].join('_').replace(/\W/g, ''),
    summary: operation.summary,
    description: ids.length > 0 ? `Served by: ${ids.join(', ')}.` : 'No provider here serves this.',
    tags: [service],
    'x-providers': ids,
    'x-specification': operation.spec,
    security: [...(operation.access === 'user' ? [] : [{}]), { basic: [] }],
    ...inputOf(operation, pattern),
    responses: responsesOn(surface, operation),
  };
}

function inputOf(operation: Operation, { method, segments }: Pattern): object {
  const schema = z.toJSONSchema(operation.input, { io: 'input', unrepresentable: 'any' });
  const inRoute = (name: string): boolean => new RegExp(`:${name}\\b`).test(operation.route);
  const properties = (schema.properties ?? {}) as Record<string, Schema>;
  const others = Object.entries(properties).filter(
    ([name]) => !/^\w+$/.test(name) || !inRoute(name),
  );
  const required = (schema.required ?? []).filter((name) => others.some(([key]) => key === name));

  const parameters: object[] = [
    ...segments
      .filter((segment) => segment.startsWith(':'))
      .map((segment) => segment.slice(1))
      .map((name) => ({ name, in: 'path', required: true, schema: properties[name] ?? {} })),
    { $ref: '#/components/parameters/format' },
  ];
  if (method === 'GET' || method === 'DELETE' || others.length === 0) {
    const inQuery = others.map(([name, each]) => ({
      name,
      in: 'query',
      required: required.includes(name),
      schema: each,
    }));
    return { parameters: [...parameters, ...inQuery] };
  }

  const body = { schema: { type: 'object', properties: Object.fromEntries(others), required } };
  const content = operation.upload
    ? { 'multipart/form-data': body }
    : { 'application/x-www-form-urlencoded': body, 'application/json': body };
  return { parameters, requestBody: { required: required.length > 0, content } };
}
