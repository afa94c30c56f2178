import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Surface } from '../../src/core/envelope/surface';
import { ALL_SURFACES, surfacesOf } from '../../src/core/operations/operation';
import { patternsOf } from '../../src/core/operations/router';
import { OPERATIONS } from '../../src/core/operations/table';
import { achievementOperations } from '../../src/core/services/content/achievements';
import { OCS_1_6, OCS_2_0 } from './published';
import { route } from './requests';

function patternsOn(surface: Surface) {
  return OPERATIONS.filter((operation) => surfacesOf(operation).includes(surface))
    .flatMap((operation) => [operation.route, ...(operation.aliases ?? [])])
    .flatMap(patternsOf);
}

type Pattern = ReturnType<typeof patternsOn>[number];

const isParameter = (segment: string) => segment.startsWith(':');

/** The router prefers the pattern with fewer parameters, so only a tie is left to chance. */
function clash(one: Pattern, other: Pattern) {
  const [ours, theirs] = [one.segments, other.segments];
  return (
    one.method === other.method &&
    ours.length === theirs.length &&
    ours.filter(isParameter).length === theirs.filter(isParameter).length &&
    ours.every((part, at) => part === theirs[at] || isParameter(part) || isParameter(theirs[at]))
  );
}

test.each([
  { spec: '1.6', surface: 'v1', published: OCS_1_6, count: 85 },
  { spec: '2.0', surface: 'v1.php', published: OCS_2_0, count: 33 },
  { spec: '2.0', surface: 'v2.php', published: OCS_2_0, count: 33 },
] as const)('$surface has the $count operations of OCS $spec', ({ spec, surface, ...expected }) => {
  const reached = expected.published.map((request) => route(request, surface).operation.route);
  const declared = OPERATIONS.filter((operation) => operation.spec === spec);
  expect(new Set(reached).size).toBe(expected.count);
  expect(reached.sort()).toEqual(declared.map((operation) => operation.route).sort());
});

test.each(ALL_SURFACES)('no two routes clash on %s', (surface) => {
  const patterns = patternsOn(surface);
  const clashes = patterns.filter((one) =>
    patterns.some((other) => other !== one && clash(one, other)),
  );
  expect(clashes).toEqual([]);
});

test.each(['GET config', 'POST person/check', 'GET privatedata/getattribute/app'])(
  '%s is on every surface',
  (request) => {
    const routes = ALL_SURFACES.map((surface) => route(request, surface).operation.route);
    expect(new Set(routes).size).toBe(1);
  },
);

test('no write is cached', () => {
  const cachedWrites = OPERATIONS.filter(
    (operation) => operation.dependsOn && (operation.invalidates || !/^GET/.test(operation.route)),
  );
  expect(cachedWrites.map((operation) => operation.route)).toEqual([]);
});

test('docs/extensions.md has every operation that is served beyond the two texts', () => {
  const page = readFileSync(join(__dirname, '../../docs/extensions.md'), 'utf8');
  const undocumented = OPERATIONS.filter(({ spec }) => spec === 'extension')
    .filter((operation) => !achievementOperations.includes(operation))
    .map((operation) => operation.route)
    .filter((written) => !page.includes(`\`${written}\``));
  expect(undocumented).toEqual([]);
});
