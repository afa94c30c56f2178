import { dataOf } from '../../conformance/suite';
import type { OcsClient } from '../../support/client';
import { tarGz } from './archives';

export const RUNNING = 1;
export const COMPLETED = 2;
export const FAILED = 3;

export const TARGET = { name: 'base', project: 'Base', repository: 'standard', arch: 'x86_64' };

type Parameters = Record<string, string | number | File | undefined>;

/** The build service module as one user calls it. */
export class Builder {
  constructor(readonly v1: OcsClient) {}

  get(path: string, parameters?: Parameters) {
    return this.v1.get(`buildservice/${path}`, parameters);
  }

  post(path: string, parameters?: Parameters) {
    return this.v1.post(`buildservice/${path}`, parameters);
  }

  async addAccount(fields: Parameters): Promise<string> {
    const added = this.post('remoteaccounts/add', { type: 1, typeid: 1, ...fields });
    return (await dataOf(added)).remoteaccountid;
  }

  async createProject(fields: Parameters = {}): Promise<string> {
    const created = this.post('project/create', { name: 'Tool', version: '1.0', ...fields });
    return (await dataOf(created)).projectid;
  }

  upload(project: string, bytes: Buffer = tarGz(), name = 'tool-1.0.tar.gz') {
    return this.post(`project/uploadsource/${project}`, { localfile: new File([bytes], name) });
  }

  async projectWithSource(fields?: Parameters, bytes?: Buffer, name?: string) {
    const project = await this.createProject(fields);
    await dataOf(this.upload(project, bytes, name));
    return project;
  }

  async startJob(project: string, target = TARGET.name): Promise<string> {
    return (await dataOf(this.post(`jobs/create/${project}/1/${target}`))).buildjobid;
  }

  async job(id: string) {
    return (await dataOf(this.get(`jobs/get/${id}`))).buildjob;
  }

  async output(id: string): Promise<string> {
    return (await dataOf(this.get(`jobs/getoutput/${id}`))).output;
  }
}

export function savedField(name: string, fieldtype: string, data: string, index = 0) {
  const pairs = Object.entries({ name, fieldtype, data });
  return Object.fromEntries(pairs.map(([key, value]) => [`fields[${index}][${key}]`, value]));
}

/** Where a job is on OBS, as its page tells. */
export function placeOf(job: { url: string }) {
  const [project, name] = job.url.split('/').slice(-4);
  return { project, name };
}
