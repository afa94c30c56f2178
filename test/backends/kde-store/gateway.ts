import { request } from 'undici';
import { startGateway, type TestGateway } from '../../support/gateway';
import { type KdeStore, startKdeStore, type StoreOptions } from '.';

type Settings = Record<string, unknown>;

const running: { close: () => Promise<unknown> }[] = [];

/** Closes a server when the test ends. */
export async function forThisTest<T extends (typeof running)[0]>(starting: Promise<T>) {
  const server = await starting;
  running.push(server);
  return server;
}

afterEach(async () => {
  for (const server of running.splice(0).reverse()) await server.close();
});

/** A gateway whose one provider is the OCS server at `url`. */
export function gatewayBefore(url: string, backend: Settings = {}, config: Settings = {}) {
  const services = { content: 'store', comments: 'store', fan: 'store', person: 'store' };
  return forThisTest(
    startGateway({
      backends: { store: { type: 'ocs', url, ...backend } },
      providers: [{ id: 'kde', auth: 'store', services }],
      ...config,
    }),
  );
}

/** The stand-in, and a gateway in front of it. */
export async function storeBehindGateway(
  options: StoreOptions,
  backend: Settings = {},
  config: Settings = {},
): Promise<{ store: KdeStore; gateway: TestGateway }> {
  const store = await forThisTest(startKdeStore(options));
  return { store, gateway: await gatewayBefore(store.url, backend, config) };
}

export async function linkOf(gateway: TestGateway, id: number | string, position = 1) {
  const { code, data } = await gateway.v1.get(`content/download/${id}/${position}`);
  expect(code).toBe(100);
  return data[0].downloadlink as string;
}

/** Follows no redirect. */
export async function download(url: string, headers: Record<string, string> = {}) {
  const reply = await request(url, { headers });
  const bytes = Buffer.from(await reply.body.arrayBuffer());
  const location = reply.headers.location as string;
  return { http: reply.statusCode, headers: reply.headers, location, bytes, text: String(bytes) };
}
