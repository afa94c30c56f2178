import Ajv from 'ajv';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { PROJECT_DIR, run } from '../../support/processes';
import { describeWith, reference, referencePath } from '../../support/requirements';
import { dataIn, exchanges } from './stand-in/recordings';

type Node = ReturnType<typeof JSON.parse>;

const SPEC = join(PROJECT_DIR, 'src/adapters/nextcloud/openapi.yaml');
const FULL_SPECS = ['core', 'provisioning_api', 'files_sharing', 'federatedfilesharing'];

/** Their apps' descriptions are not at hand, so only the recordings vouch for these. */
const UNDESCRIBED = /\/apps\/(activity|user_status)\//;

/** Puts the target of each `$ref` in its place. */
function resolved(node: Node, spec: Node): Node {
  if (typeof node !== 'object' || node === null) return node;
  if (Array.isArray(node)) return node.map((item) => resolved(item, spec));
  if (node.$ref) {
    const [, , kind, name] = node.$ref.split('/');
    return resolved(spec.components[kind][name], spec);
  }
  return Object.fromEntries(Object.entries(node).map(([key, part]) => [key, resolved(part, spec)]));
}

function operationsIn(spec: Node): [string, Node][] {
  return Object.entries<Node>(resolved(spec.paths, spec)).flatMap(
    ([path, { parameters = [], ...methods }]) =>
      Object.entries<Node>(methods).map(([method, operation]): [string, Node] => [
        `${method.toUpperCase()} ${path}`,
        { ...operation, parameters: [...parameters, ...(operation.parameters ?? [])] },
      ]),
  );
}

/** What a request may hold, and whether it must. */
function inputsOf({ parameters, requestBody }: Node) {
  const { schema = {} } = Object.values<Node>(requestBody?.content ?? {})[0] ?? {};
  const inBody = Object.keys(schema.properties ?? {});
  return new Map<string, boolean>([
    ...parameters
      .filter((parameter: Node) => parameter.in !== 'header')
      .map(({ name, required = false }: Node) => [name, required]),
    ...inBody.map((name) => [name, schema.required?.includes(name) ?? false]),
  ]);
}

function replyOf(operation: Node) {
  return operation.responses[200].content['application/json'].schema;
}

/** Each field that a schema describes, as a path such as `.quota.used`. */
function fieldsOf(schema: Node, prefix = ''): string[] {
  const { properties = {}, items, additionalProperties, allOf, anyOf, oneOf } = schema;
  const inner = [items, additionalProperties, allOf, anyOf, oneOf].flat();
  return [
    ...Object.entries(properties).flatMap(([name, field]) => [
      `${prefix}.${name}`,
      ...fieldsOf(field, `${prefix}.${name}`),
    ]),
    ...inner.flatMap((part) => (part && part !== true ? fieldsOf(part, prefix) : [])),
  ];
}

const ours = new Map(operationsIn(parse(readFileSync(SPEC, 'utf8'))));
const operations = [...ours.keys()];

test("the adapter's types are generated from its description of Nextcloud", async () => {
  const { stdout } = await run(join(PROJECT_DIR, 'node_modules/.bin/openapi-typescript'), [SPEC]);
  const committed = readFileSync(join(SPEC, '../api.generated.ts'), 'utf8');
  const withoutLayout = (code: string) => code.replace(/[\s"']/g, '');
  expect(withoutLayout(committed)).toBe(withoutLayout(stdout));
});

describeWith(reference, "the adapter's description of Nextcloud", () => {
  let theirs: Map<string, Node>;

  beforeAll(() => {
    const read = (name: string) =>
      readFileSync(referencePath(`backends/nextcloud/openapi/${name}.json`), 'utf8');
    theirs = new Map(FULL_SPECS.flatMap((name) => operationsIn(JSON.parse(read(name)))));
  });

  test.each(operations.filter((route) => !UNDESCRIBED.test(route)))(
    "%s is as in Nextcloud's own",
    (route) => {
      const [own, full] = [ours.get(route), theirs.get(route)];
      expect(full).toBeDefined();

      const [sent, taken] = [inputsOf(own), inputsOf(full)];
      expect([...sent.keys()].filter((name) => !taken.has(name))).toEqual([]);
      expect([...taken].filter(([name, needed]) => needed && !sent.has(name))).toEqual([]);

      const data = replyOf(full).properties.ocs?.properties.data ?? replyOf(full);
      // An app's fields are those of its info.xml, and are not described.
      const read = route.includes('/cloud/apps/') ? [] : fieldsOf(replyOf(own));
      expect(fieldsOf(data)).toEqual(expect.arrayContaining(read));
    },
  );

  test('fits every recorded success', () => {
    const ajv = new Ajv({ strict: false });
    const successes = exchanges().filter(
      ({ request, response }) => response.status === 200 && /v2\.php.*=json/.test(request.path),
    );
    const misfits = [];
    let checked = 0;
    for (const { name, request, response } of successes) {
      const asked = `${request.method} ${request.path.split('?')[0]}`;
      const fits = (route: string) =>
        new RegExp(`^${route.replace(/{\w+}/g, '[^/]+')}$`).test(asked);
      const route = ours.has(asked) ? asked : operations.find(fits);
      if (!route) continue;
      checked++;
      if (!ajv.validate(replyOf(ours.get(route)), dataIn(response))) {
        misfits.push(`${name}: ${ajv.errorsText()}`);
      }
    }
    expect(misfits).toEqual([]);
    expect(checked).toBeGreaterThan(150);
  });
});
