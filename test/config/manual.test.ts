import type { Command } from 'commander';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { ADAPTERS } from '../../src/adapters/registry';
import { createProgram } from '../../src/cli/program';
import { loadConfig, OVERRIDES } from '../../src/config/load';
import { commonBackendKeys, settingsSchema } from '../../src/config/schema';
import { valueAt } from '../../src/config/source';
import { configFile } from '../support/config-file';
import { PROJECT_DIR } from '../support/processes';

const PAGE = readFileSync(join(PROJECT_DIR, 'docs/configuration.md'), 'utf8');

const section = (title: string) => PAGE.split(`\n## ${title}\n`)[1].split('\n## ')[0];
const lacking = (text: string, names: string[]) =>
  names.filter((name) => !text.includes(`\`${name}\``));

/** The dotted paths of all values. */
function keysOf(schema: z.ZodType, path: string[] = []): string[] {
  if (schema instanceof z.ZodObject) {
    return Object.entries(schema.shape).flatMap(([key, inner]) => keysOf(inner, [...path, key]));
  }
  const { innerType, element, out } = schema.def as Partial<Record<string, z.ZodType>>;
  const inner = innerType ?? element ?? out;
  return inner ? keysOf(inner, path) : [path.join('.')];
}

function flagsOf({ options, commands }: Command): string[] {
  return [...options.map(({ long }) => String(long)), ...commands.flatMap(flagsOf)];
}

const general = settingsSchema.omit({ backends: true, providers: true });

test('the page names every general key', () => {
  expect(keysOf(general)).toEqual(expect.arrayContaining(['rateLimit.per', 'server.tls.cert']));
  expect(lacking(section('Keys'), keysOf(general))).toEqual([]);
});

test('it gives the default of each general key that has one', () => {
  const defaults = general.parse({});
  for (const key of keysOf(general)) {
    const path = key.split('.');
    const written = new RegExp(`^\\| \`${key}\` +\\| \`(.+?)\``, 'm').exec(PAGE)?.[1];
    const settings = path.reduceRight<unknown>((value, name) => ({ [name]: value }), written);
    const documented = written && valueAt(general.parse(settings), path);
    expect([key, documented]).toEqual([key, valueAt(defaults, path)]);
  }
});

test("it names every provider's key and service", () => {
  const keys = keysOf(settingsSchema.shape.providers).flatMap((key) => key.split('.'));
  expect(lacking(section('Providers'), keys)).toEqual([]);
});

test('it names the keys that all backends take', () => {
  expect(lacking(section('Backends'), Object.keys(commonBackendKeys))).toEqual([]);
});

test.each(Object.entries(ADAPTERS))('it names every key of the type %s', async (type, load) => {
  const { options } = await load();
  const row = PAGE.split('\n').find((line) => line.startsWith(`| [\`${type}\`]`));
  expect(lacking(String(row), keysOf(z.object(options)))).toEqual([]);
});

test('it names every variable and flag', async () => {
  const variables = [...Object.keys(OVERRIDES), 'config', 'upstream', 'demo'].map(
    (name) => `OCS_GATEWAY_${name.replace(/[A-Z]/g, '_$&').toUpperCase()}`,
  );
  const names = [...variables, ...flagsOf(await createProgram())];
  expect(lacking(section('Variables and flags'), names)).toEqual([]);
});

test('its example is valid', async () => {
  const config = configFile(String(/```yaml\n(.*?)```/s.exec(PAGE)?.[1]));
  expect((await loadConfig({ config }, {})).providers).toMatchObject([{ id: 'addons' }]);
});
