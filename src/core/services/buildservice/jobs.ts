import { z } from 'zod';
import { type Fields, list } from '../../envelope/value';
import { type Operation, operation } from '../../operations/operation';
import { id, optional, paging, pagingOf } from '../../operations/parameters';
import { integerId, PROJECT_FAILURES } from './parameters';
import type { Job, JobStatus } from './port';

const STATUS_NUMBERS: Record<JobStatus, number> = { running: 1, completed: 2, failed: 3 };

const byJob = z.object({ buildjob: integerId }).transform(({ buildjob }) => ({ id: buildjob }));

const JOB_FAILURES = { 'notFound.job': 101, 'invalid.buildjob': 102 };

function presentJob(job: Job): Fields {
  return {
    id: job.id,
    project: job.projectId,
    buildservice: job.serviceId,
    target: job.targetId,
    name: job.name,
    status: STATUS_NUMBERS[job.status],
    progress: job.progress,
    url: job.url,
    message: job.message,
  };
}

export const jobOperations: Operation[] = [
  operation('buildservice', 'listJobs', {
    route: 'GET buildservice/jobs/list/:project?',
    summary: "List the caller's build jobs, or those of one project",
    spec: '1.6',
    access: 'user',
    input: z
      .object({ project: optional(integerId), ...paging })
      .transform((given) => ({ ...pagingOf(given), projectId: given.project })),
    failures: PROJECT_FAILURES,
    present: ({ items, total }, _view, { pageSize }) => ({
      data: { buildjobs: list('buildjob', items.map(presentJob)) },
      totalItems: total,
      itemsPerPage: pageSize,
    }),
  }),

  operation('buildservice', 'createJob', {
    route: 'POST buildservice/jobs/create/:project/:buildservice/:target',
    summary: 'Start a build of a project for a target',
    spec: '1.6',
    access: 'user',
    input: z
      .object({ project: integerId, buildservice: integerId, target: id })
      .transform(({ project, buildservice, target }) => ({
        projectId: project,
        serviceId: buildservice,
        target,
      })),
    failures: {
      ...PROJECT_FAILURES,
      'notFound.service': 103,
      'invalid.buildservice': 104,
      'notFound.target': 105,
      'invalid.target': 105,
      conflict: 106,
    },
    present: (job) => ({ data: { buildjobid: job.id } }),
  }),

  operation('buildservice', 'cancelJob', {
    route: 'POST buildservice/jobs/cancel/:buildjob',
    summary: 'Cancel a waiting or running build job',
    spec: '1.6',
    access: 'user',
    input: byJob,
    failures: { ...JOB_FAILURES, 'conflict.state': 103, conflict: 104 },
  }),

  operation('buildservice', 'getJob', {
    route: 'GET buildservice/jobs/get/:buildjob',
    summary: 'Get the state of a build job',
    spec: '1.6',
    access: 'user',
    input: byJob,
    failures: JOB_FAILURES,
    present: (job) => ({ data: { buildjob: presentJob(job) } }),
  }),

  operation('buildservice', 'getOutput', {
    route: 'GET buildservice/jobs/getoutput/:buildjob',
    summary: 'Get the log of a build job',
    spec: '1.6',
    access: 'user',
    input: byJob,
    failures: JOB_FAILURES,
    present: (output) => ({ data: { output } }),
  }),
];
