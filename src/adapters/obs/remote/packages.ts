import { randomBytes } from 'node:crypto';
import { escapeAttribute as quoted } from '../../../core/xml/escape';
import { childrenOf, type XmlElement } from '../../../core/xml/read';
import { type ObsApi, Refusal, type Sized, unlessAbsent } from './api';

/** What packages are built against. */
export interface BuildBase {
  project: string;
  repository: string;
  arch: string;
}

export interface PackageName {
  obs_project: string;
  obs_package: string;
}

/** OBS has one state, log and set of binaries for each of these, so each job gets a package. */
export interface Build extends PackageName {
  repository: string;
  arch: string;
}

export interface SourceFile extends Sized {
  name: string;
  md5: string;
}

/** Gateways that share an OBS account, or that restore a backup, must not meet in one package. */
export function uniquePackageName(prefix: string): string {
  return `${prefix}-${randomBytes(6).toString('hex')}`;
}

/**
 * Gives the user's OBS project for one base. With one for each base its meta never changes, so
 * replicas need no lock, although OBS replaces a meta whole and without a version check.
 */
export async function ensureProject(obs: ObsApi, home: string, base: BuildBase): Promise<string> {
  const name = `home:${home}:ocs:${base.project}:${base.repository}:${base.arch}`;
  const path = ['source', name, '_meta'];
  const find = (): Promise<unknown> => obs.xml({ path }, 'project').catch(unlessAbsent);
  if (await find()) return name;

  try {
    const body = projectMeta(name, obs.login, base);
    await obs.xml({ method: 'PUT', path, body }, 'project', 'status');
  } catch (error) {
    // Another job may have made it in the meantime.
    if (!(await find())) throw error;
  }
  return name;
}

/**
 * Commits the files to the project's source package and builds a copy of that revision. Revisions
 * number the releases, so a later build of the same version is an upgrade.
 */
export async function startBuild(
  obs: ObsApi,
  build: Build,
  sourcePackage: string,
  files: SourceFile[],
): Promise<void> {
  const source = { obs_project: build.obs_project, obs_package: sourcePackage };
  await ensurePackage(obs, source);
  const revision = await commit(obs, source, files);

  // An enabled package without files would show as broken.
  await putPackageMeta(obs, build);
  const query = {
    cmd: 'copy',
    oproject: source.obs_project,
    opackage: source.obs_package,
    orev: revision,
    withvrev: 1,
  };
  await obs.xml({ method: 'POST', path: pathOf(build), query }, 'revision', 'status');
  await putPackageMeta(obs, build, '<build><enable/></build>');
}

/** Takes a build out of the queue, or keeps an ended one from being repeated. */
export function freeze(obs: ObsApi, build: Build, isPublished: boolean): Promise<void> {
  return putPackageMeta(obs, build, isPublished ? '<publish><enable/></publish>' : '');
}

export async function removePackage(obs: ObsApi, name: PackageName): Promise<void> {
  await obs.xml({ method: 'DELETE', path: pathOf(name) }, 'status').catch(unlessAbsent);
}

function pathOf({ obs_project, obs_package }: PackageName, ...rest: string[]): string[] {
  return ['source', obs_project, obs_package, ...rest];
}

/** Builds neither feed nor restart each other, and are off until their package says otherwise. */
function projectMeta(name: string, maintainer: string, base: BuildBase): string {
  const person = maintainer && `<person userid="${quoted(maintainer)}" role="maintainer"/>`;
  return `<project name="${quoted(name)}">
  <title>Builds for ${quoted(`${base.project} ${base.arch}`)}</title>
  <description>Managed by ocs-gateway.</description>
  ${person}
  <build><disable/></build>
  <publish><disable/></publish>
  <useforbuild><disable/></useforbuild>
  <repository name="${quoted(base.repository)}" rebuild="local">
    <path project="${quoted(base.project)}" repository="${quoted(base.repository)}"/>
    <arch>${quoted(base.arch)}</arch>
  </repository>
</project>
`;
}

async function ensurePackage(obs: ObsApi, name: PackageName): Promise<void> {
  try {
    await putPackageMeta(obs, name);
  } catch (error) {
    // Another job may have been making it at the same moment.
    const path = pathOf(name, '_meta');
    if (!(await obs.xml({ path }, 'package').catch(unlessAbsent))) throw error;
  }
}

async function putPackageMeta(obs: ObsApi, name: PackageName, flags = ''): Promise<void> {
  const body = `<package name="${quoted(name.obs_package)}" project="${quoted(name.obs_project)}">
  <title>${quoted(name.obs_package)}</title>
  <description>Managed by ocs-gateway.</description>
  ${flags}
</package>
`;
  await obs.xml({ method: 'PUT', path: pathOf(name, '_meta'), body }, 'package', 'status');
}

/** A commit by file list shares no staging area with another job's, and sends only what is new. */
async function commit(obs: ObsApi, name: PackageName, files: SourceFile[]): Promise<string> {
  const entries = files.map((file) => `<entry name="${quoted(file.name)}" md5="${file.md5}"/>`);
  const commitList = (): Promise<XmlElement> =>
    obs.xml(
      {
        method: 'POST',
        path: pathOf(name),
        query: { cmd: 'commitfilelist' },
        body: `<directory>${entries.join('')}</directory>`,
      },
      'directory',
    );

  let listing = await commitList();
  if (listing.attributes.error === 'missing') {
    const missing = childrenOf(listing, 'entry').map((entry) => entry.attributes.name);
    for (const file of files.filter((candidate) => missing.includes(candidate.name))) {
      const path = pathOf(name, file.name);
      const query = { rev: 'repository' };
      await obs.xml({ method: 'PUT', path, query, body: file }, 'revision', 'status');
    }
    listing = await commitList();
  }
  if (listing.attributes.rev === undefined) throw new Refusal(200, 'OBS did not keep the source.');
  return listing.attributes.rev;
}
