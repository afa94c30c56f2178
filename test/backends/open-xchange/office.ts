import { surfacesAt } from '../../support/client';
import { startGateway, type TestGateway } from '../../support/gateway';
import { StandIn } from './stand-in';
import { type Form, HOME_CONTEXT, type User } from './stand-in/state';

export const ADD_ONS = '31';
export const WALLPAPERS = '32';
/** Exists, and is not in the configuration. */
export const SALARIES = '40';

const SERVICES = ['person', 'event', 'message', 'content', 'privatedata', 'provisioning'];

export function configFor(url: string, options: object = { folders: [ADD_ONS] }) {
  const services = SERVICES.filter((name) => name !== 'content' || 'folders' in options);
  return {
    rateLimit: false,
    log: { level: 'trace', requests: true },
    backends: { ox: { type: 'open-xchange', url, ...options } },
    providers: [
      { id: 'office', auth: 'ox', services: Object.fromEntries(services.map((s) => [s, 'ox'])) },
    ],
  };
}

export async function startStandIn(form: Form = 'chronos') {
  const server = await StandIn.start(form);
  server.state.folders.push(
    { id: ADD_ONS, folder_id: '15', title: 'Add-ons' },
    { id: WALLPAPERS, folder_id: ADD_ONS, title: 'Wallpapers' },
    { id: SALARIES, folder_id: '15', title: 'Salaries' },
  );
  return server;
}

/** A user, with clients that log in as them. */
export function memberAt(gateway: { url: string }, user: User) {
  const { login_info: name, context, password } = user;
  const login = context === HOME_CONTEXT ? name : `${name}@${context.name}`;
  const { v1, v2 } = surfacesAt(gateway.url);
  return {
    user,
    id: login,
    login,
    password,
    v1: v1.as(login, password),
    v2: v2.as(login, password),
  };
}

export type Member = ReturnType<typeof memberAt>;

/** A stand-in with a gateway in front, for the tests of the enclosing suite. */
export function useOffice(form: Form = 'chronos', options: object = {}) {
  const office = {
    server: undefined as StandIn,
    gateway: undefined as TestGateway,
    /** A new user, of whom the gateway has cached nothing. */
    join: (details?: Partial<User>) =>
      memberAt(office.gateway, office.server.state.addUser(details)),
  };
  beforeAll(async () => {
    office.server = await startStandIn(form);
    office.gateway = await startGateway(
      configFor(office.server.url, { folders: [ADD_ONS], ...options }),
    );
  });
  beforeEach(() => office.server.reset());
  afterEach(() => jest.restoreAllMocks());
  afterAll(async () => {
    await office.gateway.close();
    await office.server.close();
  });
  return office;
}

/** Until the test ends. */
export function passMinutes(minutes: number) {
  jest.spyOn(Date, 'now').mockReturnValue(Date.now() + minutes * 60_000);
}
