import { chmodSync, cpSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { PROJECT_DIR } from '../support/processes';
import { scratchDir } from '../support/scratch';
import { OUTSIDE_ENV, shell } from './installed';

/** A stage of the Dockerfile, in a folder that stands for the image's `/`. */
class Stage {
  readonly root = scratchDir();
  readonly env: Record<string, string>;
  /** What only describes the container, such as `USER` and `CMD`. */
  readonly declared: Record<string, string> = {};
  cwd = this.root;

  constructor(nodeDir: string) {
    const binDir = this.pathOf('/usr/local/bin');
    mkdirSync(binDir, { recursive: true });
    chmodSync(this.root, 0o755);
    this.env = { PATH: [binDir, nodeDir, OUTSIDE_ENV.PATH].join(':') };
  }

  pathOf(path: string) {
    return path.startsWith('/') ? join(this.root, path) : resolve(this.cwd, path);
  }

  /** Moves each absolute path in `text` below the root. */
  rooted(text: string) {
    return text.replace(/(?<=^|[\s=])\//g, `${this.root}/`);
  }
}

/** Carries out the Dockerfile's steps without Docker, and gives its last stage. */
export async function buildWithoutDocker() {
  const stages = new Map<string, Stage>();
  const nodeDirs = new Map<string, string>();
  let stage!: Stage;

  for (const line of linesOf('Dockerfile')) {
    const [keyword, ...words] = line.split(/\s+/);
    const rest = words.join(' ');
    switch (keyword) {
      case 'FROM': {
        const [image, , name] = words;
        nodeDirs.set(image, nodeDirs.get(image) ?? (await installNodeOf(image)));
        stage = new Stage(String(nodeDirs.get(image)));
        stages.set(name, stage);
        break;
      }
      case 'WORKDIR':
        stage.cwd = stage.pathOf(rest);
        mkdirSync(stage.cwd, { recursive: true });
        break;
      case 'COPY':
        copy(words, stage, stages);
        break;
      case 'RUN':
        await shell(stage.rooted(rest), stage.cwd, stage.env);
        break;
      case 'ENV':
        Object.assign(
          stage.env,
          Object.fromEntries(words.map((pair) => stage.rooted(pair).split('='))),
        );
        break;
      case 'USER':
      case 'VOLUME':
      case 'EXPOSE':
      case 'HEALTHCHECK':
      case 'ENTRYPOINT':
      case 'CMD':
        stage.declared[keyword] = rest;
        break;
      default:
        throw new Error(`This check does not know the instruction ${keyword}.`);
    }
  }
  return stage;
}

function linesOf(name: string) {
  const text = readFileSync(join(PROJECT_DIR, name), 'utf8').replaceAll('\\\n', '');
  return text.split('\n').filter((line) => /^[^#\s]/.test(line));
}

/** The image's release of Node.js, as conda-forge builds it. Debian's is older. */
async function installNodeOf(image: string) {
  const major = /^node:(\d+)-slim$/.exec(image)?.[1];
  if (!major) throw new Error(`This check does not know the image ${image}.`);

  const folder = scratchDir();
  const channel = '--override-channels --channel conda-forge';
  chmodSync(folder, 0o755);
  await shell(`micromamba create --yes --prefix ./node ${channel} nodejs=${major}`, folder);
  return join(folder, 'node', 'bin');
}

function copy(words: string[], stage: Stage, stages: Map<string, Stage>) {
  const from = stages.get(words[0].replace('--from=', ''));
  const sources = words
    .slice(from ? 1 : 0, -1)
    .map((source) => (from ? from.pathOf(source) : inContext(source)));
  const target = String(words.at(-1));

  for (const source of sources) {
    const name = target.endsWith('/') && statSync(source).isFile() ? basename(source) : '';
    cpSync(source, join(stage.pathOf(target), name), { recursive: true, verbatimSymlinks: true });
  }
}

function inContext(path: string) {
  if (linesOf('.dockerignore').includes(`!${path}`)) return join(PROJECT_DIR, path);
  throw new Error(`.dockerignore keeps ${path} out of the build.`);
}
