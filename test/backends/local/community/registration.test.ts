import type { AddressInfo } from 'node:net';
import { text as readText } from 'node:stream/consumers';
import { SMTPServer } from 'smtp-server';
import { changeStore } from '../../../support/accounts';
import { surfacesAt } from '../../../support/client';
import { describeOnEachDatabase } from '../../../support/database';
import { startGateway } from '../../../support/gateway';
import { allOn, codeOf, column, localConfig, ok, useCommunity } from './setup';

const PUBLIC_URL = 'https://ocs.example.org';
const mails: { to: string; text: string }[] = [];

const smtp = new SMTPServer({
  authOptional: true,
  disabledCommands: ['STARTTLS'],
  disableReverseLookup: true,
  onRcptTo({ address }, _session, done) {
    const responseCode = { unknown: 550, busy: 451 }[address.split('@')[0]];
    done(responseCode ? Object.assign(new Error('No'), { responseCode }) : undefined);
  },
  async onData(stream, { envelope }, done) {
    const text = (await readText(stream)).replaceAll('=\r\n', '');
    mails.push({ to: envelope.rcptTo[0].address, text });
    done();
  },
});
beforeAll(() => new Promise<void>((resolve) => smtp.listen(0, '127.0.0.1', resolve)));
afterAll(() => new Promise<void>((resolve) => smtp.close(resolve)));

function mailSettings() {
  const { port } = smtp.server.address() as AddressInfo;
  return { url: `smtp://127.0.0.1:${port}`, from: 'Our store <store@example.org>' };
}

describeOnEachDatabase('registration', (freshDatabase) => {
  const site = useCommunity(freshDatabase, () => ({
    server: { publicUrl: PUBLIC_URL, trustProxy: 1 },
    rateLimit: false,
    backends: {
      approval: { type: 'local', registration: 'approval' },
      mail: { type: 'local', realm: 'mail', registration: 'mail', mail: mailSettings() },
      closed: { type: 'local' },
    },
    providers: ['approval', 'mail', 'closed'].map((id) => ({ id, auth: id, services: allOn(id) })),
  }));
  const at = (provider: string) => surfacesAt(`${site.gateway.url}/${provider}`).v1;
  const register = (provider: string, login: string, more = {}) =>
    at(provider).post('person/add', {
      login,
      password: 'long enough',
      firstname: 'Fay',
      lastname: 'Lo',
      email: `${login}@example.org`,
      ...more,
    });
  const logIn = (provider: string, login: string) =>
    codeOf(at(provider).as(login, 'long enough').get('person/self'));
  const follow = (link: string) =>
    codeOf(at('mail').get(link.replace(`${PUBLIC_URL}/mail/ocs/v1/`, '')));
  const newestLink = () => String(/https:\S+/.exec(mails.at(-1)?.text ?? ''));

  test('is off by default', async () => {
    expect(await codeOf(register('closed', 'fay'))).toBe(405);
  });

  test('by mail: the link activates the account, once', async () => {
    const listed = () => column('firstname', at('mail').get('person/data', { name: 'fay' }));
    expect(await register('mail', 'fay')).toMatchObject({
      code: 100,
      message: expect.stringContaining('mail'),
    });
    expect(mails.at(-1)).toMatchObject({ to: 'fay@example.org' });
    expect(await logIn('mail', 'fay')).toBe(997);
    expect(await listed()).toEqual([]);

    const link = newestLink();
    expect(await follow(`${link}0`)).toBe(404);
    expect(await follow(link)).toBe(100);
    expect(await logIn('mail', 'fay')).toBe(100);
    expect(await listed()).toEqual(['Fay']);
    expect(await follow(link)).toBe(404);
    expect(site.gateway.logs.join()).not.toContain(link.slice(-40));
  });

  test('by mail: after two days the link is void and the name is free', async () => {
    await ok(register('mail', 'late'));
    await changeStore(site.gateway, ({ trx }) =>
      trx
        .updateTable('accounts')
        .set({ created: Date.now() - 49 * 3_600_000 })
        .where('email', '=', 'late@example.org')
        .execute(),
    );
    expect(await follow(newestLink())).toBe(404);
    await ok(register('mail', 'late'));
  });

  test('by mail: a mail that is not taken leaves the name free', async () => {
    expect(await codeOf(register('mail', 'gus', { email: 'unknown@example.org' }))).toBe(106);
    expect(await codeOf(register('mail', 'gus', { email: 'busy@example.org' }))).toBe(503);
    await ok(register('mail', 'gus'));
  });

  test('by approval: an administrator enables the account', async () => {
    const { root } = await site.join({ root: { admin: true } });
    await ok(register('approval', 'hal'));
    expect(await logIn('approval', 'hal')).toBe(997);
    expect(await codeOf(root.v1.get('person/data/hal'))).toBe(101);
    expect(await ok(root.v2.get('cloud/users/hal'))).toMatchObject({ enabled: false });

    await ok(root.v2.put('cloud/users/hal/enable'));
    expect(await logIn('approval', 'hal')).toBe(100);
    await ok(root.v1.get('person/data/hal'));
  });

  test("each mistake has the spec's code", async () => {
    await ok(register('approval', 'taken'));
    const mistakes = [
      [{ lastname: undefined }, 101],
      [{ password: '7 signs' }, 102],
      [{ login: 'not-alphanumeric' }, 103],
      [{ login: 'TAKEN' }, 104],
      [{ email: 'Taken@Example.org' }, 105],
      [{ email: 'a@example.org, b@example.org' }, 106],
      [{ email: 'a@example.org\r\nBcc: b@example.org' }, 106],
    ] as const;
    for (const [mistake, code] of mistakes) {
      expect([mistake, await codeOf(register('approval', 'new', mistake))]).toEqual([
        mistake,
        code,
      ]);
    }
  });

  test('of two who ask for one name at once, one gets it', async () => {
    const both = ['a', 'b'].map((box) =>
      register('approval', 'twin', { email: `${box}@example.org` }),
    );
    expect((await Promise.all(both.map(codeOf))).sort()).toEqual([100, 104]);
  });
});

test('registration by mail does not start without a mail server or a public address', async () => {
  const registration = 'mail';
  await expect(startGateway(localConfig({ registration }))).rejects.toThrow('mail.url');
  await expect(startGateway(localConfig({ registration, mail: mailSettings() }))).rejects.toThrow(
    'server.publicUrl',
  );
});
