import { word } from '../../conformance/suite';
import { addUser } from '../../support/accounts';
import { startGateway } from '../../support/gateway';
import { Builder, placeOf, TARGET } from './builder';
import { startFrontend } from './stand-in';

export function configFor(obs: Record<string, unknown>, rest: Record<string, unknown> = {}) {
  return {
    rateLimit: false,
    backends: { here: { type: 'local' }, obs: { type: 'obs', targets: [TARGET], ...obs } },
    providers: [
      { id: 'store', auth: 'here', services: { content: 'here', buildservice: 'obs' } },
      { id: 'bare', auth: 'here', services: { provisioning: 'here', buildservice: 'obs' } },
    ],
    ...rest,
  };
}

/** A gateway in front of the stand-in. */
export async function startBoth(options: Record<string, unknown> = {}, database?: string) {
  const obs = await startFrontend();
  const config = configFor({ url: obs.url, ...options }, { database });
  const gateway = await startGateway(config);
  const store = { dataDir: gateway.dataDir, config };

  /** A new user, who has a remote account on OBS unless told otherwise. */
  async function join({ hasAccount = true, admin = false } = {}) {
    const { id, password } = await addUser(store, word(), { admin });
    const user = new Builder(gateway.v1.as(id, password));
    const remote = { login: `obs-${id}`, password: `pä:ss ${word()}` };
    obs.users.set(remote.login, { password: remote.password });
    const account = hasAccount ? await user.addAccount(remote) : '';
    return Object.assign(user, { id, password, remote, account });
  }

  /** A job, and the package that stands for it on OBS. */
  async function startJob(user: Builder, given?: string) {
    const project = given ?? (await user.projectWithSource());
    const id = await user.startJob(project);
    const place = placeOf(await user.job(id));
    const build = obs.package(place.project, place.name);
    return { id, project, build, onObs: obs.project(place.project) };
  }

  async function close() {
    await gateway.close();
    await obs.close();
  }

  return { obs, gateway, store, join, startJob, close };
}

export type Both = Awaited<ReturnType<typeof startBoth>>;
export type Member = Awaited<ReturnType<Both['join']>>;
