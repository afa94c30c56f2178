import type { Upload } from '../../files';
import type { ById, Call, NoInput, Page, Paging, UserCall } from '../common';

/**
 * Ids are integers, written as text. What belongs to another user is `notFound`, with the subject
 * `project`, `job`, `account`, `service`, `target` or `publisher`. Where the build service or a
 * publisher refuses a change, the failure is a `conflict` that gives its reason.
 */
export interface BuildService {
  createProject: UserCall<Partial<ProjectFields> & { name: string }, ById>;
  getProject: UserCall<ById, Project>;
  /** What is unset stays as it is, and an empty text clears the field. */
  editProject: UserCall<ById & Partial<ProjectFields>>;
  removeProject: UserCall<ById>;
  listProjects: UserCall<Paging, Page<Project>>;
  /** Fails with `invalid`: subject `format` for what is no archive, `localfile` for a broken one. */
  uploadSource: UserCall<ById & { file: Upload }, { specFile: string }>;

  listAccounts: UserCall<NoInput, RemoteAccount[]>;
  /** Fails with `invalid` (subject `typeid`) for a `serviceId` that cannot be an id. */
  addAccount: UserCall<AccountFields & Pick<RemoteAccount, 'kind' | 'serviceId'>, ById>;
  /** What is unset stays as it is. */
  editAccount: UserCall<ById & AccountFields>;
  getAccount: UserCall<ById, RemoteAccount>;
  removeAccount: UserCall<ById>;

  /** For a user, only those that they have an account with. */
  listServices: Call<Paging, Page<Service>>;
  getService: Call<ById, Service>;

  listJobs: UserCall<Paging & { projectId?: string }, Page<Job>>;
  /** `target` is an id or a name. */
  createJob: UserCall<{ projectId: string; serviceId: string; target: string }, ById>;
  /** Fails with `conflict` (subject `state`) for a job that has ended. */
  cancelJob: UserCall<ById>;
  getJob: UserCall<ById, Job>;
  getOutput: UserCall<ById, string>;

  /** For a user, only those that they have an account with, or `notFound` (subject `account`). */
  listPublishers: Call<Paging, Page<Publisher>>;
  getPublisher: Call<ById, Publisher>;
  /** Fails with `conflict` (subject `state`) for a job that has not completed. */
  publish: UserCall<{ jobId: string; publisherId: string }>;
  /** Adds to the saved fields, and replaces those of the same name and type. */
  saveFields: UserCall<ById & { fields: SavedField[] }>;
  getFields: UserCall<ById, SavedField[]>;
}

/** The publisher that stands for the provider's own content store. */
export const CONTENT_PUBLISHER_ID = '2';

export interface ProjectFields {
  name: string;
  version: string;
  license: string;
  url: string;
  /** One a line. */
  developers: string;
  summary: string;
  description: string;
  requirements: string;
  specFile: string;
}

export type Project = ById & ProjectFields;

export interface AccountFields {
  data?: string;
  login?: string;
  password?: string;
}

/** It has no password, so that no reply can. */
export interface RemoteAccount {
  id: string;
  kind: 'service' | 'publisher';
  /** The id of the build service or publisher. */
  serviceId: string;
  data: string;
  login: string;
}

export interface Service {
  id: string;
  name: string;
  registrationUrl: string;
  targets: { id: string; name: string }[];
}

export type JobStatus = 'running' | 'completed' | 'failed';

export interface Job {
  id: string;
  projectId: string;
  serviceId: string;
  targetId: string;
  name: string;
  status: JobStatus;
  /** From 0 to 1, and 0 where it is unknown. */
  progress: number;
  url: string;
  message: string;
}

export const FIELD_TYPES = [
  'string',
  'longtext',
  'integer',
  'float',
  'item',
  'boolean',
  'datetime',
  'url',
  'image',
] as const;

export type FieldType = (typeof FIELD_TYPES)[number];

export interface Publisher {
  id: string;
  name: string;
  /** Unset where the publisher is this provider itself. */
  registrationUrl?: string;
  fields: PublisherField[];
  targetNames: string[];
}

export interface PublisherField {
  name: string;
  type: FieldType;
  options: string[];
  /** 0 where there is no limit. */
  maxBytes: number;
  required: boolean;
}

export interface SavedField {
  name: string;
  type: FieldType;
  data: string;
}
