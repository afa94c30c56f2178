// Writes docs/support.md from the operation table and the adapters. With --check, only compares.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { ADAPTERS } from '../src/adapters/registry';
import { readConfig } from '../src/config/config';
import type { Operation } from '../src/core/operations/operation';
import { OPERATIONS } from '../src/core/operations/table';
import { type MountedBackend, offers, serves } from '../src/core/provider';
import { openFoundation } from '../src/runtime/foundation';
import { createLog } from '../src/runtime/log';
import { mount } from '../src/runtime/mount';

const PAGE = join(__dirname, '../docs/support.md');
const TYPES = Object.keys(ADAPTERS);

/** What makes a backend serve more than it does by default. The table names the first key. */
const SWITCHES: Record<string, Record<string, unknown>> = {
  local: { registration: 'mail', mail: { url: 'smtp://127.0.0.1', from: 'ocs@example.org' } },
  dreamwidth: { invitations: true },
  'open-xchange': { folders: [1] },
};

const INTRODUCTION = `<!-- Written by "npm run support-table". -->

# Which backend serves which operation

✓ means that the backend's adapter has the operation, and a key that it has it once that key is set. The server behind
it may still lack an app, a plugin or a route. The client then gets "not supported", as it does for an empty cell. Each
backend's page gives its limits, and \`ocs-gateway check\` counts what your own providers serve.

Operations of 1.6 are on \`/ocs/v1/\`, and those of 2.0 on \`/ocs/v1.php/\` and \`/ocs/v2.php/\`. The others are
[extensions](extensions.md).`;

/** One backend of each type. Making an adapter calls no server. */
async function backendsWith(settings: typeof SWITCHES): Promise<readonly MountedBackend[]> {
  const dataDir = mkdtempSync(join(tmpdir(), 'ocs-support-'));
  const entries = [];
  for (const [type, load] of Object.entries(ADAPTERS)) {
    const url = 'url' in (await load()).options ? { url: 'http://127.0.0.1/' } : {};
    entries.push([type, { type, ...url, ...settings[type] }]);
  }
  const providers = [{ id: 'none', services: {} }];
  const server = { publicUrl: 'http://127.0.0.1/' };
  const data = { server, dataDir, backends: Object.fromEntries(entries), providers };

  const config = await readConfig({ data, locate: () => undefined });
  const base = await openFoundation(config, createLog('error', process.stderr));
  try {
    const { backends, close } = await mount(base);
    await close();
    return backends;
  } finally {
    await base.close();
    rmSync(dataDir, { recursive: true });
  }
}

function isServedBy(backend: MountedBackend, operation: Operation): boolean {
  if ('service' in operation) return offers(backend, operation);

  const auth = backend.auth && backend;
  return serves({ id: '', name: '', listed: true, closed: false, auth, services: {} }, operation);
}

function table(header: string[], rows: string[][]): string {
  const lines = [header, header.map(() => '---'), ...rows];
  return lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

async function writePage(): Promise<string> {
  const byDefault = await backendsWith({});
  const switchedOn = await backendsWith(SWITCHES);

  const markOf = (operation: Operation, column: number): string => {
    if (isServedBy(byDefault[column], operation)) return '✓';
    if (!isServedBy(switchedOn[column], operation)) return '';
    return `\`${Object.keys(SWITCHES[TYPES[column]])[0]}\``;
  };
  const rows = OPERATIONS.filter(({ isPlaceholder }) => !isPlaceholder).map((operation) => ({
    ...operation,
    section: 'service' in operation ? operation.service : 'Answered by the gateway',
    marks: TYPES.map((_type, column) => markOf(operation, column)),
  }));

  const totals = ['1.6', '2.0', 'extension'].map((spec) => {
    const ofSpec = rows.filter((row) => row.spec === spec);
    const counts = TYPES.map((_type, column) => ofSpec.filter(({ marks }) => marks[column]).length);
    return [spec, ofSpec.length, ...counts].map(String);
  });
  const sections = [...new Set(rows.map(({ section }) => section))].flatMap((title) => {
    const cells = rows
      .filter(({ section }) => section === title)
      .map(({ route, summary, spec, marks }) => [`\`${route}\``, summary, spec, ...marks]);
    return [`## ${title}`, table(['Operation', 'Does', 'Spec', ...TYPES], cells)];
  });

  const links = TYPES.map((type) => `[${type}](backends/${type}.md)`);
  const parts = [INTRODUCTION, table(['Spec', 'Operations', ...links], totals), ...sections];
  return format(parts.join('\n\n'), { ...(await resolveConfig(PAGE)), filepath: PAGE });
}

void writePage().then((page) => {
  if (!process.argv.includes('--check')) return writeFileSync(PAGE, page);
  if (page === readFileSync(PAGE, 'utf8')) return console.log('docs/support.md is up to date.');

  console.error('docs/support.md is out of date. Run "npm run support-table".');
  process.exitCode = 1;
});
