import { cpus } from 'node:os';
import { stopServers } from './support/servers';

const BENCHMARKS = {
  hits: () => import('./hits'),
  misses: () => import('./misses'),
  mix: () => import('./mix'),
  visit: () => import('./visit'),
  outage: () => import('./outage'),
  files: () => import('./files'),
  discourse: () => import('./discourse'),
  nextcloud: () => import('./nextcloud'),
  scale: () => import('./scale'),
  memory: () => import('./memory'),
};

type Name = keyof typeof BENCHMARKS;

async function main(given: string[]) {
  const all = Object.keys(BENCHMARKS);
  const unknown = given.find((name) => !all.includes(name));
  if (unknown) throw new Error(`There is no benchmark ${unknown}. Choose from: ${all.join(', ')}.`);

  console.log(`Node.js ${process.version} on ${cpus().length} × ${cpus()[0].model}`);
  for (const name of (given.length > 0 ? given : all) as Name[]) {
    console.log(`\n# ${name}`);
    try {
      await (await BENCHMARKS[name]()).run();
    } finally {
      await stopServers();
    }
  }
}

main(process.argv.slice(2)).catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
