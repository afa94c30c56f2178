import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as api from '../../src';
import { PROJECT_DIR } from '../support/processes';

// Each name here is promised for good: add with care, and never remove.

test('the package exports these values', () => {
  expect(Object.keys(api).sort()).toEqual(['OcsError', 'defineAdapter', 'option', 'startGateway']);
  expect(Object.keys(api.option)).toEqual(['text', 'url', 'flag', 'count', 'duration', 'list']);
});

test('the package exports these types', () => {
  const index = readFileSync(join(PROJECT_DIR, 'src/index.ts'), 'utf8');

  expect(index).not.toMatch(/export (\*|type)/);
  expect(index.match(/(?<=\btype )\w+/g)).toEqual([
    'Adapter',
    'AdapterContext',
    'Backend',
    'Gateway',
    'GatewayOptions',
  ]);
});

test('no other module can be imported', () => {
  const { exports } = JSON.parse(readFileSync(join(PROJECT_DIR, 'package.json'), 'utf8'));
  expect(Object.keys(exports)).toEqual(['.', './package.json']);
});

test("another copy's OcsError is one of ours, but not of a subclass", async () => {
  class Refusal extends api.OcsError {}
  let foreign;
  await jest.isolateModulesAsync(async () => {
    foreign = new (await import('../../src/core/errors')).OcsError('notFound', 'Gone.');
  });

  expect(foreign instanceof api.OcsError).toBe(true);
  expect(foreign instanceof Refusal).toBe(false);
  expect(new Refusal('forbidden', 'No.') instanceof Refusal).toBe(true);
  expect(new Error('Gone.') instanceof api.OcsError).toBe(false);
});
