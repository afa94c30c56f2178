import { z } from 'zod';
import { type Fields, list } from '../../envelope/value';
import { OcsError } from '../../errors';
import { type Operation, operation } from '../../operations/operation';
import { line, optional, paging, pagingOf, text, upload } from '../../operations/parameters';
import { byProject, indexedRecords, integerId, isWebAddress, PROJECT_FAILURES } from './parameters';
import type { Project, ProjectFields } from './port';

/** Attica passes on bare names, so the address may be left out. */
const DEVELOPER = /^[^<>@\0]+(<[^<>@\s\0]+@[^<>@\s\0]+>)?$/;

const fields = z.looseObject({
  version: line.optional(),
  license: line.optional(),
  url: line
    .trim()
    .refine((url) => url === '' || isWebAddress(url), 'must be a web address')
    .optional(),
  developers: text.optional(),
  summary: line.optional(),
  description: text.optional(),
  requirements: text.optional(),
  specfile: text.optional(),
});

const FIELD_FAILURES = { 'invalid.url': 110, 'invalid.developers': 111 };

function fieldsOf(given: z.output<typeof fields>): Partial<Omit<ProjectFields, 'name'>> {
  const { version, license, url, description, requirements } = given;
  return {
    version,
    license,
    url,
    description,
    requirements,
    developers: developersOf(given),
    summary: given.summary?.replace(/[\r\n]+/g, ' '),
    specFile: given.specfile,
  };
}

/** The spec describes one text, but its example sends `developers[0][name]` and `[0][url]`. */
function developersOf(given: z.output<typeof fields>): string | undefined {
  const listed = indexedRecords(given, 'developers').map((developer) => {
    const address = developer.get('url')?.replace(/^mailto:/i, '');
    return `${developer.get('name') ?? ''} ${address ? `<${address}>` : ''}`;
  });
  if (given.developers === undefined && listed.length === 0) return undefined;

  const developers = [given.developers ?? '', ...listed]
    .flatMap((entry) => entry.split(/[\r\n]/))
    .map((entry) => entry.trim())
    .filter(Boolean);
  if (!developers.every((developer) => DEVELOPER.test(developer))) {
    const message = 'The parameter developers must have one "Name <email@address>" a line.';
    throw new OcsError('invalid', message, { subject: 'developers' });
  }
  return developers.join('\n');
}

function refuseNewlines(summary = ''): void {
  if (!/[\r\n]/.test(summary)) return;
  throw new OcsError('invalid', 'The parameter summary must be one line.', { subject: 'newlines' });
}

function presentProject(project: Project): Fields {
  return {
    projectid: project.id,
    name: project.name,
    version: project.version,
    license: project.license,
    url: project.url,
    developers: project.developers,
    summary: project.summary,
    description: project.description,
    requirements: project.requirements,
    specfile: project.specFile,
  };
}

export const projectOperations: Operation[] = [
  operation('buildservice', 'createProject', {
    route: 'POST buildservice/project/create',
    summary: 'Create a project to build',
    spec: '1.6',
    access: 'user',
    input: fields.extend({ name: line.trim().min(1, 'must not be empty') }).transform((given) => {
      refuseNewlines(given.summary);
      return { ...fieldsOf(given), name: given.name };
    }),
    failures: { 'invalid.name': 101, ...FIELD_FAILURES, 'invalid.newlines': 112 },
    present: ({ id }) => ({ data: { projectid: id } }),
  }),

  operation('buildservice', 'getProject', {
    route: 'GET buildservice/project/get/:project',
    summary: 'Get a project',
    spec: '1.6',
    access: 'user',
    input: byProject,
    failures: PROJECT_FAILURES,
    present: (project) => ({ data: { project: presentProject(project) } }),
  }),

  operation('buildservice', 'removeProject', {
    route: 'POST buildservice/project/delete/:project',
    summary: 'Delete a project with its source and jobs',
    spec: '1.6',
    access: 'user',
    input: byProject,
    failures: { ...PROJECT_FAILURES, conflict: 110 },
  }),

  operation('buildservice', 'editProject', {
    route: 'POST buildservice/project/edit/:project',
    summary: 'Change a project',
    spec: '1.6',
    access: 'user',
    input: fields
      .extend({ project: integerId, name: line.trim().optional() })
      .transform((given) => ({
        ...fieldsOf(given),
        id: given.project,
        name: given.name === '' ? undefined : given.name,
      })),
    failures: { ...PROJECT_FAILURES, ...FIELD_FAILURES },
  }),

  operation('buildservice', 'listProjects', {
    route: 'GET buildservice/project/list',
    summary: "List the caller's projects",
    spec: '1.6',
    access: 'user',
    input: z.object(paging).transform(pagingOf),
    present: ({ items, total }, _view, { pageSize }) => ({
      data: { projectlist: list('project', items.map(presentProject)) },
      totalItems: total,
      itemsPerPage: pageSize,
    }),
  }),

  operation('buildservice', 'uploadSource', {
    route: 'POST buildservice/project/uploadsource/:project',
    summary: "Upload a project's source archive",
    spec: '1.6',
    access: 'user',
    upload: true,
    input: z
      // Attica calls the file `source`.
      .object({ project: integerId, localfile: optional(upload), source: optional(upload) })
      .transform(({ project, localfile, source }) => {
        const file = localfile ?? source;
        if (file) return { id: project, file };
        throw new OcsError('missing', 'The file localfile is missing.', { subject: 'localfile' });
      }),
    failures: { ...PROJECT_FAILURES, invalid: 103, tooLarge: 103, 'invalid.format': 104 },
    present: ({ specFile }) => ({ data: { specfile: specFile } }),
  }),
];
