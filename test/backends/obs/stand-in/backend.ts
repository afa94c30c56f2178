import { createHash } from 'node:crypto';

export interface Call {
  method: string;
  path: string[];
  query: URLSearchParams;
  body: Buffer;
}

/** The backend's codes are numbers, and the frontend's are words. */
export class ObsError extends Error {
  constructor(
    readonly status: number,
    summary: string,
    readonly code = String(status),
  ) {
    super(summary);
  }
}

/** Stands for a reply that OBS holds back until a running build writes more. */
export const BLOCKS = Symbol('blocks');
const OK = '<status code="ok" />';

/** Nothing builds here. A test sets what a scheduler and a worker would. */
export class Package {
  meta = '';
  readonly revisions: Map<string, Buffer>[] = [];
  code = 'scheduled';
  details = '';
  log?: Buffer;
  readonly binaries = new Map<string, Buffer>();
  /** As just after a worker has taken the build. */
  ignoresAborts = 0;

  get files() {
    return this.revisions.at(-1) ?? new Map<string, Buffer>();
  }

  has(flag: 'build' | 'publish') {
    return this.meta.includes(`<${flag}><enable`);
  }

  succeed(rpm = Buffer.from('an RPM')) {
    this.code = 'succeeded';
    for (const name of ['_buildenv', 'tool-1.0-1.1.src.rpm', 'tool-doc-1.0-1.1.noarch.rpm']) {
      this.binaries.set(name, Buffer.from(name));
    }
    this.binaries.set('tool-1.0-1.1.noarch.rpm', rpm);
  }
}

export class Project {
  readonly packages = new Map<string, Package>();
  /** The attributes of its repository's `<result>`. */
  repositoryState = 'code="building"';

  constructor(public meta: string) {}
}

/** The routes of the OBS backend that the gateway calls, after its recorded exchanges. */
export class Backend {
  readonly projects = new Map<string, Project>();
  private readonly uploads = new Map<string, Buffer>();

  answer(call: Call): string | Buffer | typeof BLOCKS {
    const [area, project, ...rest] = call.path;
    if (area === 'source') return this.source(call, project, rest[0], rest[1]);
    if (area === 'build' && project === '_workerstatus') {
      const scheduler = '<daemon type="scheduler" arch="x86_64" state="running" />';
      return `<workerstatus><partition>${scheduler}</partition></workerstatus>`;
    }
    if (area === 'build') return this.build(call, project, rest);
    throw new ObsError(400, `unknown request: ${call.method}:/${call.path.join('/')}`);
  }

  project(name: string) {
    const project = this.projects.get(name);
    if (!project) throw new ObsError(404, `project '${name}' does not exist`, 'unknown_project');
    return project;
  }

  package(project: string, name: string | null) {
    const found = this.project(project).packages.get(name ?? '');
    if (!found) throw new ObsError(404, `package '${name}' does not exist`, 'unknown_package');
    return found;
  }

  private source({ method, query, body }: Call, project: string, name: string, file?: string) {
    if (name === '_meta') {
      if (method === 'GET') return this.project(project).meta;
      const known = this.projects.get(project) ?? new Project('');
      this.projects.set(project, Object.assign(known, { meta: String(body) }));
      return OK;
    }
    const { packages } = this.project(project);
    if (file === '_meta' && method === 'PUT') {
      packages.set(
        name,
        Object.assign(packages.get(name) ?? new Package(), { meta: String(body) }),
      );
      return OK;
    }

    const target = this.package(project, name);
    if (method === 'GET') return target.meta;
    if (method === 'DELETE') packages.delete(name);
    else if (method === 'PUT') this.uploads.set(createHash('md5').update(body).digest('hex'), body);
    else if (query.get('cmd') === 'commitfilelist') return this.commit(target, String(body));
    else {
      const { revisions } = this.package(query.get('oproject') ?? '', query.get('opackage'));
      target.revisions.push(revisions[Number(query.get('orev')) - 1]);
    }
    return OK;
  }

  private commit({ revisions }: Package, list: string) {
    const entries = [...list.matchAll(/<entry name="(.+?)" md5="(\w+)" ?\/>/g)];
    const missing = entries.filter(([, , md5]) => !this.uploads.has(md5)).map(([entry]) => entry);
    if (missing.length > 0) return `<directory error="missing">${missing.join('')}</directory>`;

    const files = new Map(entries.map(([, name, md5]) => [name, this.uploads.get(md5) as Buffer]));
    return `<directory rev="${revisions.push(files)}" />`;
  }

  private build({ query }: Call, project: string, [first, , name, file]: string[]) {
    if (first === '_result') return this.result(project, query);
    if (query.get('cmd') === 'abortbuild') {
      const build = this.package(project, query.get('package'));
      if (build.code === 'building' && build.ignoresAborts-- <= 0) build.code = 'failed';
      return OK;
    }

    const build = this.package(project, name);
    if (file === '_log') return logOf(build, query);
    if (file) return build.binaries.get(file) ?? Buffer.alloc(0);
    const rows = [...build.binaries].map(
      ([filename, { length }]) => `<binary filename="${filename}" size="${length}" />`,
    );
    return `<binarylist>${rows.join('')}</binarylist>`;
  }

  private result(project: string, query: URLSearchParams) {
    const name = query.get('package');
    const build = this.package(project, name);
    const { repositoryState } = this.project(project);
    const code = build.has('build') || query.has('lastbuild') ? build.code : 'disabled';
    const status = /"(broken|unknown)"/.test(repositoryState)
      ? ''
      : `<status package="${name}" code="${code}"><details>${build.details}</details></status>`;
    return `<resultlist><result ${repositoryState}>${status}</result></resultlist>`;
  }
}

function logOf({ log, code }: Package, query: URLSearchParams) {
  if (!log) throw new ObsError(404, 'remote error: package has no logfile');
  if (query.get('view') === 'entry') {
    return `<directory><entry name="_log" size="${log.length}" /></directory>`;
  }
  const start = Number(query.get('start'));
  if (start > log.length) throw new ObsError(400, `remote error: start out of range ${start}`);
  const waitsForMore = !query.has('nostream') || (start === log.length && !query.has('end'));
  if (code === 'building' && waitsForMore) return BLOCKS;
  return log.subarray(start, Number(query.get('end') ?? log.length));
}
