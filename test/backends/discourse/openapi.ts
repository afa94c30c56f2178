import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { PROJECT_DIR } from '../../support/processes';
import { referencePath } from '../../support/requirements';

export const OWN_SPEC = join(PROJECT_DIR, 'src/adapters/discourse/openapi.yaml');

export interface Schema {
  type?: string | string[];
  properties?: Record<string, Schema>;
  items?: Schema;
  required?: string[];
  'x-from-source'?: true;
}

type Content = { content?: Record<string, { schema: Schema }> };

interface SpecOperation {
  parameters?: { in: string; name: string; required?: boolean; schema: Schema }[];
  requestBody?: Content;
  responses: Record<string, Content>;
  'x-from-source'?: true;
}

/** One route's query, body and HTTP 200, each as a schema. */
export type Parts = Record<'query' | 'body' | 'reply', Schema | undefined>;

export class Spec {
  static own() {
    return new Spec(parse(readFileSync(OWN_SPEC, 'utf8')));
  }

  static published() {
    const file = referencePath('backends/discourse/openapi.json');
    return new Spec(JSON.parse(readFileSync(file, 'utf8')));
  }

  private readonly operations = new Map<string, SpecOperation>();

  private constructor(private readonly document: { paths: Record<string, object> }) {
    for (const [path, methods] of Object.entries(document.paths)) {
      for (const [method, operation] of Object.entries(methods)) {
        this.operations.set(`${method.toUpperCase()} ${path}`, operation);
      }
    }
  }

  get routes() {
    return [...this.operations.keys()];
  }

  isFromSource(route: string) {
    return this.operations.get(route)?.['x-from-source'] === true;
  }

  partsOf(route: string): Parts | undefined {
    const operation = this.resolved(this.operations.get(route)) as SpecOperation | undefined;
    if (!operation) return undefined;

    const inQuery = operation.parameters?.filter((parameter) => parameter.in === 'query') ?? [];
    const schemaIn = (part?: Content) => part?.content?.['application/json'].schema;
    return {
      query: {
        type: 'object',
        required: inQuery.filter(({ required }) => required).map(({ name }) => name),
        properties: Object.fromEntries(
          inQuery.map((parameter) => [
            parameter.name,
            { ...parameter.schema, ...('x-from-source' in parameter && { 'x-from-source': true }) },
          ]),
        ),
      },
      body: schemaIn(operation.requestBody),
      reply: schemaIn(operation.responses['200']),
    };
  }

  /** Puts each `$ref`'s target in its place, though not within itself. */
  private resolved(node: unknown, within: string[] = []): unknown {
    if (typeof node !== 'object' || node === null) return node;
    if (Array.isArray(node)) return node.map((item) => this.resolved(item, within));
    if (!('$ref' in node)) {
      const entries = Object.entries(node);
      return Object.fromEntries(entries.map(([key, value]) => [key, this.resolved(value, within)]));
    }
    const link = String(node.$ref);
    if (within.includes(link)) return {};
    const target = link
      .split('/')
      .slice(1)
      .reduce((parent: unknown, key) => Reflect.get(parent as object, key), this.document);
    return this.resolved(target, [...within, link]);
  }
}
