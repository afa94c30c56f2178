import type { Format } from '../../../src/core/envelope/surface';
import type { Operation } from '../../../src/core/operations/operation';
import { Router } from '../../../src/core/operations/router';
import { OPERATIONS } from '../../../src/core/operations/table';
import { childOf, readXml, type XmlElement } from '../../../src/core/xml/read';
import { OcsClient } from '../../support/client';
import type { TestGateway } from '../../support/gateway';
import { gatewayFor } from './gateway';
import { passwordOf, type Scene, type Site } from './site';

type Parameters = Record<string, string | number | boolean | undefined>;

/** An OCS status and its HTTP status on `/ocs/v2.php/`. One number stands for both. */
type Status = number | [code: number, http: number];

export const UNAUTHORISED: Status = [997, 401];

const router = new Router(OPERATIONS);

/** One way in which a client may speak: its surface, its format and whom it was written for. */
export class Form {
  /** The operations that have succeeded in this form. */
  readonly served = new Set<Operation>();
  private running?: TestGateway;

  constructor(
    readonly surface: 'v1.php' | 'v2.php',
    readonly format: Format,
    readonly isVendor: boolean,
    readonly site: () => Site,
  ) {}

  get gateway() {
    if (!this.running) throw new Error('The chapter has not begun.');
    return this.running;
  }

  /** Declares tests that follow one chapter of the recordings, each building on the last. */
  chapter(name: string, scene: Scene, declare: () => void) {
    describe(name, () => {
      beforeAll(async () => {
        await this.site().stage(scene);
        this.running = await gatewayFor(this.site().url, scene.backend, scene);
      });
      afterAll(async () => {
        await this.running?.close();
        await this.site().clear();
      });
      declare();
    });
  }

  either<T>(specified: T, vendors: T) {
    return this.isVendor ? vendors : specified;
  }

  /** Without a login, a stranger. Requests are written as `GET cloud/users`. */
  as(login?: string, password = login && passwordOf(login)) {
    const ask = (route: string, parameters?: Parameters) =>
      this.send(route, parameters, login, password);

    return {
      /** Gives the data of a success, which must match `expected` as JSON would have it. */
      gets: async (route: string, parameters?: Parameters, expected?: unknown) => {
        const { status, code, http, message, data } = await ask(route, parameters);
        const success = this.surface === 'v2.php' ? 200 : 100;
        expect([status, code, http, status === 'ok' || message]).toEqual([
          'ok',
          success,
          200,
          true,
        ]);
        if (expected !== undefined) expect({ data }).toMatchObject({ data: this.write(expected) });
        this.served.add(this.operationOf(route));
        return data;
      },

      isRefused: async (route: string, parameters: Parameters, spec: Status, vendor = spec) => {
        const expected = this.either(spec, vendor);
        const [code, http] = typeof expected === 'number' ? [expected, expected] : expected;
        expect(await ask(route, parameters)).toMatchObject({
          status: 'failure',
          code,
          http: this.surface === 'v2.php' || http === 401 || http === 503 ? http : 200,
          message: expect.stringMatching(/\w/),
        });
      },
    };
  }

  /** What stands for no data. */
  get nothing() {
    return this.surface === 'v2.php' ? null : [];
  }

  /** A list as read from a reply, where XML has an empty one as empty text. */
  listOf<Item = Record<string, string>>(data: Item[] | ''): Item[] {
    return data === '' ? [] : data;
  }

  private async send(route: string, parameters = {}, login?: string, password?: string) {
    const [method, path] = route.split(' ');
    const header = this.isVendor ? 'ocs-apirequest' : 'ocs-request';
    const stranger = new OcsClient(`${this.gateway.url}/ocs/${this.surface}/`, {
      [header]: 'true',
    });
    const client = login ? stranger.as(login, password) : stranger;
    const reply = await client.send(method, path, { ...parameters, format: this.format });

    expect(reply.headers['content-type']).toContain(this.format);
    expect(reply.headers['set-cookie']).toBeUndefined();
    expect(reply.text).not.toMatch(/argon2|\$2y\$|storageLocation/);
    if (this.format === 'json') return { ...reply, status: JSON.parse(reply.text).ocs.meta.status };

    const ocs = await readXml(reply.text);
    const { status, message } = valueOf(childOf(ocs, 'meta'));
    return { ...reply, status, message, data: valueOf(childOf(ocs, 'data')) };
  }

  private operationOf(route: string) {
    const [method, path] = route.split(' ');
    return router.find(this.surface, method, path.split('/')).operation;
  }

  private write(value: unknown): unknown {
    if (value instanceof Object && 'asymmetricMatch' in value) return value;
    if (this.format === 'json') return value === '' && this.surface === 'v2.php' ? null : value;

    if (typeof value === 'boolean' && this.isVendor) return value ? '1' : '';
    if (value === null || typeof value !== 'object') return String(value ?? '');
    if (Array.isArray(value)) return value.length > 0 ? value.map((item) => this.write(item)) : '';
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, this.write(item)]));
  }
}

function valueOf(element: XmlElement | undefined): ReturnType<typeof JSON.parse> {
  if (!element) return undefined;
  const { attributes, children, text } = element;
  expect(attributes).toEqual({});
  if (children.length === 0) return text;
  if (children.every(({ name }) => name === 'element')) return children.map(valueOf);
  return Object.fromEntries(children.map((child) => [child.name, valueOf(child)]));
}
