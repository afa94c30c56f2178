import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT_DIR, run } from '../../support/processes';
import { describeWith, reference } from '../../support/requirements';
import { OWN_SPEC, type Parts, type Schema, Spec } from './openapi';

/** The fields of `own` that `published` lacks, or gives a type that `own` does not allow. */
function unfounded(own: Schema | undefined, published: Schema | undefined, path: string): string[] {
  if (!own?.type || own['x-from-source']) return [];
  if (!published) return [`${path} is not published`];

  const allowed = [own.type].flat();
  const others = [published.type ?? []].flat().filter((type) => !allowed.includes(type));
  if (others.length > 0) return [`${path} may be ${others.join(' or ')}`];
  // An array or object without details says nothing against ours.
  if (own.items && published.items?.type) return unfounded(own.items, published.items, `${path}[]`);
  return Object.entries((published.properties && own.properties) ?? {}).flatMap(([name, field]) =>
    unfounded(field, published.properties?.[name], `${path}.${name}`),
  );
}

describeWith(reference, "the adapter's OpenAPI file", () => {
  const own = Spec.own();

  test('marks just the calls that Discourse does not publish', () => {
    const { routes } = Spec.published();
    expect(own.routes.filter((route) => own.isFromSource(route))).toEqual(
      own.routes.filter((route) => !routes.includes(route)),
    );
  });

  test('has the published parameters, fields and types, where it marks no difference', () => {
    const published = Spec.published();
    const differences = own.routes
      .filter((route) => !own.isFromSource(route))
      .flatMap((route) =>
        Object.entries(own.partsOf(route) ?? {}).flatMap(([part, schema]) =>
          unfounded(schema, published.partsOf(route)?.[part as keyof Parts], `${route} ${part}`),
        ),
      );
    expect(differences).toEqual([]);
  });
});

test('the generated types are those of the OpenAPI file', async () => {
  const generator = join(PROJECT_DIR, 'node_modules/.bin/openapi-typescript');
  const { stdout } = await run(generator, [OWN_SPEC]);
  const committed = readFileSync(OWN_SPEC.replace('.yaml', '.generated.ts'), 'utf8');
  const withoutLayout = (code: string) => code.replace(/[\s"']/g, '');
  expect(withoutLayout(committed)).toBe(withoutLayout(stdout));
});
