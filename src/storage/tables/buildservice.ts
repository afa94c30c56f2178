import type { Generated } from 'kysely';
import type { FieldType, JobStatus } from '../../core/services/buildservice/port';

export interface BuildServiceTables {
  /** One for each OBS instance. Either column finds it, so that one of them may change. */
  build_services: { id: Generated<number>; backend: string; url: string };
  /** Gives each target's name a lasting id. */
  build_targets: { id: Generated<number>; service_id: number; name: string };
  build_accounts: {
    id: Generated<number>;
    service_id: number;
    person_id: number;
    /** Null for an account with the build service itself. */
    publisher_id: string | null;
    data: string;
    login: string;
    sealed_password: string | null;
  };
  build_projects: {
    id: Generated<number>;
    service_id: number;
    person_id: number;
    name: string;
    version: string;
    license: string;
    url: string;
    developers: string;
    summary: string;
    description: string;
    requirements: string;
    /** The user's own. While it is empty, one is written from the other fields. */
    spec_file: string;
    source_hash: string | null;
    source_name: string | null;
    /** The package on OBS that its sources are committed to. */
    source_package: string;
  };
  build_jobs: {
    id: Generated<number>;
    project_id: number;
    target_id: number;
    name: string;
    /** The project's, when the job was made. */
    version: string;
    created: number;
    /** `cancelling` has failed for the user, while OBS may still be stopping it. */
    status: JobStatus | 'cancelling';
    message: string;
    /** A flag: it is in the instance's repository. */
    published: Generated<number>;
    obs_login: string;
    obs_project: string;
    obs_package: string;
    repository: string;
    arch: string;
  };
  build_fields: { project_id: number; name: string; type: FieldType; data: string };
  /** The content item that a project's builds for a target are published as. */
  build_items: { project_id: number; target_id: number; content_id: string };
}
