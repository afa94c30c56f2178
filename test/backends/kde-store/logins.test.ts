import { listen } from '../../support/servers';
import { storeItem } from '.';
import { forThisTest, gatewayBefore, storeBehindGateway } from './gateway';

const TOKEN = 'token-of-plasma';
const items = () => [storeItem(1)];

describe('logins at the KDE Store', () => {
  test('a password is checked by the store, and a vote is sent with it', async () => {
    const { store, gateway } = await storeBehindGateway({ items: items() });
    const vote = (password: string) =>
      gateway.v1.as('ann', password).post('content/vote/1', { vote: 100 });
    await gateway.v1.get('content/data/1');

    expect((await vote('wrong')).http).toBe(401);
    expect((await vote(store.users.ann)).code).toBe(100);
    expect((await gateway.v1.get('content/data/1')).data[0].score).toBe(85);
    expect(gateway.logs.join()).not.toContain(store.users.ann);
  });

  test('what the store shows a user is not given to a stranger', async () => {
    const { store, gateway } = await storeBehindGateway({ items: items() });
    const ann = gateway.v1.as('ann', store.users.ann);

    expect((await ann.get('person/data/ann')).data[0].city).toBe('Berlin');
    expect((await gateway.v1.get('person/data/ann')).text).not.toContain('Berlin');
  });

  test('an outage is not taken for a wrong password', async () => {
    const { store, gateway } = await storeBehindGateway({ items: items() });
    store.fault = 'html';

    expect((await gateway.v1.as('ann', store.users.ann).get('person/self')).http).toBe(503);
  });

  test("by default Plasma's token goes nowhere, as a Bearer header or as an API key", async () => {
    const { store, gateway } = await storeBehindGateway({ items: items() });
    const plasma = gateway.v1.with({ authorization: `Bearer ${TOKEN}` });

    expect((await plasma.get('content/data')).code).toBe(100);
    expect((await plasma.get('content/download/1/1')).code).toBe(100);
    expect((await plasma.get('person/self')).http).toBe(401);
    expect((await gateway.v1.as(TOKEN).get('person/self')).http).toBe(401);
    expect((await gateway.v1.post('person/check', { login: TOKEN })).code).toBe(102);

    const sent = store.calls.map(({ headers, parameters }) => [
      headers.authorization,
      ...parameters,
    ]);
    expect(sent.map(([authorization]) => authorization).filter(Boolean)).toEqual([]);
    expect(JSON.stringify(sent) + gateway.logs.join()).not.toContain(TOKEN);
  });

  test('storeToken: true sends the token on', async () => {
    const { store, gateway } = await storeBehindGateway({ items: items() }, { storeToken: true });
    store.tokens[TOKEN] = 'ann';
    const vote = (token: string) =>
      gateway.v1.with({ authorization: `Bearer ${token}` }).post('content/vote/1', { vote: 100 });

    expect((await vote('another')).http).toBe(401);
    expect((await vote(TOKEN)).code).toBe(100);
    expect(store.item(1).score).toBe(85);
  });

  test('apiKeys: true has the server check a key', async () => {
    const { store, gateway } = await storeBehindGateway({ items: items() }, { apiKeys: true });
    store.users['a-key'] = '';

    expect((await gateway.v1.as('a-key').get('person/self')).code).toBe(100);
    expect((await gateway.v1.as('another').get('person/self')).http).toBe(401);
  });

  test('a login does not follow a redirect to another origin, but a plain read does', async () => {
    const { store } = await storeBehindGateway({ items: items() });
    const moved = await forThisTest(
      listen((request, response) => {
        response.writeHead(307, { location: new URL(request.url ?? '', store.url).href }).end();
      }),
    );
    const fileOrigins = [new URL(store.url).origin];
    const gateway = await gatewayBefore(`${moved.url}/ocs/v1/`, { fileOrigins });

    expect((await gateway.v1.as('ann', store.users.ann).get('person/self')).code).toBe(503);
    expect(store.count()).toBe(0);
    expect((await gateway.v1.get('content/data/1')).code).toBe(100);
  });
});
