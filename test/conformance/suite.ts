import { randomBytes } from 'node:crypto';
import { type Operation, surfacesOf } from '../../src/core/operations/operation';
import { OPERATIONS } from '../../src/core/operations/table';
import type { Ports } from '../../src/core/services/ports';
import { type OcsClient, surfacesAt } from '../support/client';
import type { Account, CommunityService, Feature, Member, Subject, World } from './fixture';

type Method = { [S in CommunityService]: `${S}.${keyof Ports[S] & string}` }[CommunityService];
type Need = Method | Feature;
type Reply = Awaited<ReturnType<OcsClient['send']>>;

export const AWKWARD_TEXT = `007 1.10 <b>&amp; "100%" _it's_ ]]> Köln 🎉`;

/** Enough for any operation to get past validation. */
const ANY_PARAMETERS = {
  name: 'name',
  type: 1,
  category: 10,
  content: 1,
  forum: 1,
  to: 'someone',
  subject: 'subject',
  message: 'message',
  answer: 'answer',
  value: 'value',
  vote: 50,
  city: 'city',
  login: 'someone',
  password: 'a long password',
  firstname: 'first',
  lastname: 'last',
  email: 'someone@example.org',
};

export class Suite {
  constructor(private readonly subject: Subject) {}

  has(...needs: Need[]) {
    return needs.every((need) => {
      const [service, method] = need.split('.');
      if (!method) return !this.subject.lacks?.includes(need as Feature);
      const offered: 'all' | string[] = this.subject.offers[service as CommunityService] ?? [];
      return offered === 'all' || offered.includes(method);
    });
  }

  /** Declares a test where the backend has all that it needs. */
  test(name: string, needs: Need[], body: (world: World) => Promise<unknown>) {
    if (this.has(...needs)) test(name, async () => void (await body(this.world())));
  }

  /** A body that strict backends take, and that is awkward where text is kept as it is. */
  text(label: string) {
    const plain = `${title(label)} with enough words to count as a post`;
    return this.has('verbatim text') ? `${plain} ${AWKWARD_TEXT}` : plain;
  }

  /** Matches `text` as this backend gives it back. */
  echoOf(text: string) {
    return this.has('verbatim text') ? text : expect.stringContaining(text);
  }

  /** Where reads need a login, a stranger must be challenged for one. */
  testStrangers(method: Method, path: (world: World) => string) {
    if (this.has('anonymous reads')) return;
    this.test('challenges a stranger', [method], async (world) => {
      expectChallenge(await world.stranger.get(path(world)));
    });
  }

  testUnsupported(service: CommunityService) {
    for (const operation of OPERATIONS) {
      if (!('service' in operation) || operation.service !== service) continue;
      if (this.has(`${service}.${operation.method}` as Method)) continue;

      this.test(`${operation.route} (${operation.spec}) is not supported`, [], async ({ ann }) => {
        const isV1 = surfacesOf(operation).includes('v1');
        const reply = await sendAnything(isV1 ? ann.v1 : ann.v2, operation);
        expect(reply).toMatchObject(isV1 ? { code: 405, http: 200 } : { code: 998, http: 404 });
        expect(reply.message).toMatch(/support/i);
      });
    }
  }

  private world(): World {
    const fixture = this.subject.fixture();
    const { v1 } = surfacesAt(fixture.url);
    const ann = memberAt(fixture.url, fixture.ann);
    return {
      ...fixture,
      ann,
      bob: memberAt(fixture.url, fixture.bob),
      stranger: v1,
      reader: this.has('anonymous reads') ? v1 : ann.v1,
      unknownId: fixture.unknownId ?? '999999999',
      unknownPerson: fixture.unknownPerson ?? 'nobodyatall',
    };
  }
}

export function memberAt(url: string, account: Account): Member {
  const { v1, v1php, v2 } = surfacesAt(url);
  const loggedIn = (client: OcsClient) => client.as(account.login, account.password);
  return { ...account, v1: loggedIn(v1), v1php: loggedIn(v1php), v2: loggedIn(v2) };
}

/** Makes one service's suite, which ends with the methods that are not offered. */
export function suiteOf(service: CommunityService, declare: (suite: Suite) => void) {
  return (subject: Subject) =>
    describe(`${service} conformance`, () => {
      const suite = new Suite(subject);
      declare(suite);
      suite.testUnsupported(service);
    });
}

/** Calls an operation with `1` for each part of its path. */
export function sendAnything(client: OcsClient, { route, upload }: Operation) {
  const [method, path] = route.split(' ');
  const file = upload && { localfile: new File(['bytes'], 'file.txt') };
  const parameters = method === 'GET' ? {} : { ...ANY_PARAMETERS, ...file };
  return client.send(method, path.replace(/:\w+\??/g, '1'), parameters);
}

/** A word that no earlier test, or run, has used. */
export function word() {
  return `w${randomBytes(5).toString('hex')}`;
}

/** New, and long enough for a backend that wants 15 characters. */
export function title(label: string) {
  return `${label} about ${word()}`;
}

/** The data of a reply that must be a success. */
export async function dataOf(request: Promise<Reply>) {
  const { code, message, data, text } = await request;
  // 200 is success on `/ocs/v2.php/`, and throttling on `/v1/`.
  const { status } = JSON.parse(text).ocs?.meta ?? JSON.parse(text);
  if (status !== 'ok') throw new Error(`Expected success, got ${code}: ${message}`);
  return data;
}

export async function firstOf(request: Promise<Reply>) {
  const data = await dataOf(request);
  expect(data).toHaveLength(1);
  return data[0];
}

/** One field of each record of a reply, as text. */
export async function each(field: string, request: Promise<Reply>): Promise<string[]> {
  const records: Record<string, unknown>[] = await dataOf(request);
  return records.map((record) => String(record[field]));
}

export async function idOf(request: Promise<Reply>) {
  return String((await firstOf(request)).id);
}

export async function codeOf(request: Promise<Reply>) {
  return (await request).code;
}

export async function expectRefusal(request: Promise<Reply>, reason: string) {
  expect(await request).toMatchObject({ message: expect.stringContaining(reason) });
}

export function expectChallenge(reply: Reply, code = 997) {
  expect(reply).toMatchObject({ http: 401, code });
  expect(reply.headers['www-authenticate']).toMatch(/^Basic/);
}

export const UTC_TIME = expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\+00:00$/);

/** Percent-encodes what is put in a path. */
export function path(parts: TemplateStringsArray, ...values: unknown[]) {
  return String.raw(parts, ...values.map((value) => encodeURIComponent(String(value))));
}

export function twelveTimes<T>(request: () => Promise<T>) {
  return Promise.all(Array.from({ length: 12 }, request));
}
