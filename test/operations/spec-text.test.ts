import { readFileSync } from 'node:fs';
import { Upload } from '../../src/core/files';
import type { Parameters } from '../../src/core/operations/parameters';
import { describeWith, reference, referencePath } from '../support/requirements';
import { inputOf, route } from './requests';

/** Every operation gives these: success, and too many requests. */
const GENERAL_CODES = [100, 200];

/** The text lists these among the parameters, though they are part of the path. */
const IN_THE_PATH = /^(contentid2?|personid|app|key|folder|\w+id)$/;

const MANDATORY: Parameters = {
  ...Object.fromEntries(
    'login password firstname lastname email city name subject message content forum to value'
      .split(' ')
      .map((name) => [name, 'text']),
  ),
  type: '1',
  category: '10',
  vote: '50',
  latitude: '50',
  longitude: '50',
};

/** One of these suits each parameter. */
const VALUES = [
  ...['7', '20', '1', '0', 'off', 'alpha', '2026-01-31', 'https://example.org/'],
  new Upload('/other', 'other.txt', 1),
];

/** The operations outside the build service, as a text describes them. */
function operationsIn(file: string) {
  const text = readFileSync(referencePath('specs', file), 'utf8').split('### BUILDSERVICE')[0];
  const sections = text.split(/^\W*(?=syntax: |POST: \/v1)/im).slice(1);
  return sections.map((section) => {
    const path = /v1\/(\S+)/.exec(section)?.[1].replace(/"\w+"/g, '1');
    const method = /^(?=POST)(\w+)/.exec(section)?.[1] ?? /method: (\w+)/i.exec(section)?.[1];
    const all = (pattern: RegExp) => Array.from(section.matchAll(pattern), ([, found]) => found);
    return {
      request: `${method} ${path}`,
      parameters: all(/arguments?: (\w+)/gi).filter((name) => !IN_THE_PATH.test(name)),
      codes: all(/^\W*(1\d\d) - /gm).map(Number),
    };
  });
}

function reachesTheBackend(request: string, name: string) {
  const { operation, pathParameters } = route(request);
  if (name in pathParameters) return true;

  const usual = { ...MANDATORY, ...(operation.upload && { localfile: new Upload('/a', 'a', 1) }) };
  // An unknown parameter of a listing passes as `extra`, which is not being understood.
  const understood = (parameters: Parameters) =>
    JSON.stringify({ ...(inputOf(request, parameters) as object), extra: undefined });
  const before = understood(usual);
  return VALUES.some((value) => {
    try {
      return understood({ ...usual, [name]: value }) !== before;
    } catch {
      return false;
    }
  });
}

describeWith(reference, 'the declarations, held against the published texts', () => {
  describe.each([
    { file: 'ocs-1.6.md', count: 62 },
    { file: 'ocs-1.4.txt', count: 51 },
  ])('$file', ({ file, count }) => {
    const operations = operationsIn(file);

    test(`has ${count} operations, each with a route of its own`, () => {
      expect(new Set(operations.map(({ request }) => route(request).operation)).size).toBe(count);
    });

    test('has no parameter that is passed over', () => {
      const passedOver = operations.flatMap(({ request, parameters }) =>
        parameters
          .filter((name) => !reachesTheBackend(request, name))
          .map((name) => `${request}: ${name}`),
      );
      expect(passedOver).toEqual([]);
    });

    test('has the same status codes', () => {
      for (const { request, codes } of operations) {
        const declared = Object.values(route(request).operation.failures ?? {}).map((status) =>
          typeof status === 'object' ? status.code : status,
        );
        expect({ request, codes: new Set([...GENERAL_CODES, ...declared]) }).toEqual({
          request,
          codes: new Set([...GENERAL_CODES, ...codes]),
        });
      }
    });
  });
});
