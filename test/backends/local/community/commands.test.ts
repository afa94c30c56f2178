import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { changeStore } from '../../../support/accounts';
import { describeOnEachDatabase } from '../../../support/database';
import { runCli } from '../../../support/processes';
import { scratchDir } from '../../../support/scratch';
import { eventually } from '../../../support/servers';
import { codeOf, column, comment, create, localConfig, loggedIn, ok, useCommunity } from './setup';

describeOnEachDatabase('commands beside a running gateway', (freshDatabase) => {
  const site = useCommunity(freshDatabase, () => localConfig({ registration: 'approval' }));

  function cli(args: string[], stdin?: string, config = site.gateway.config) {
    const { dataDir, config: running } = site.gateway;
    const file = join(scratchDir(), 'gateway.yaml');
    writeFileSync(file, stringify({ ...config, database: running.database }));
    return runCli([...args, '--config', file, '--data-dir', dataDir], { stdin });
  }

  async function output(args: string[], stdin?: string) {
    const { status, stdout, stderr } = await cli(args, stdin);
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    return stdout;
  }

  const soon = (read: () => Promise<unknown>, expected: unknown) =>
    eventually(async () => expect(await read()).toEqual(expected), 5000);
  const logIn = (login: string, password?: string) => () =>
    codeOf(loggedIn(site.gateway.url, login, password).v1.get('person/self'));

  test('user add, key, revoke and password', async () => {
    await output(['user', 'add', 'Åsa', '--password-stdin', '--admin'], '\uFEFFpäss word \r\n');
    await ok(loggedIn(site.gateway.url, 'åsa', 'päss word ').v2.get('cloud/users'));

    const printed = await output(['user', 'key', 'åsa', '--label', 'laptop']);
    expect(printed).toMatch(/^ocs_[0-9a-f]{48}\n$/);
    const key = printed.trim();
    expect(await logIn(key)()).toBe(100);
    const stored = await changeStore(site.gateway, async ({ trx }) => [
      await trx.selectFrom('accounts').selectAll().execute(),
      await trx.selectFrom('api_keys').selectAll().execute(),
    ]);
    expect(JSON.stringify(stored)).toContain('laptop');
    expect(JSON.stringify(stored)).not.toMatch(new RegExp(`päss|${key.slice(4)}`));

    const [, id] = /^(\d+) .* laptop$/m.exec(await output(['user', 'keys', 'åsa'])) ?? [];
    await output(['user', 'revoke', 'åsa', String(id)]);
    await soon(logIn(key), 997);

    await output(['user', 'password', 'åsa', '--password-stdin'], 'another one\n');
    await soon(logIn('åsa', 'päss word '), 997);
    expect(await logIn('åsa', 'another one')()).toBe(100);
  });

  test('user approve, credit, privacy, list and remove', async () => {
    const { v1 } = site.gateway;
    const names = { firstname: 'Ben', lastname: 'Lo', email: 'ben@example.org' };
    await ok(v1.post('person/add', { login: 'ben', password: 'long enough', ...names }));
    const profile = () => codeOf(v1.get('person/data/ben'));
    await output(['user', 'approve', 'ben']);
    await soon(profile, 100);

    expect(await output(['user', 'credit', 'ben', '4.5'])).toBe('The balance of ben is 4.50.\n');
    const ben = v1.as('ben', 'long enough');
    expect(await column('balance', ben.get('person/balance'))).toEqual(['4.50']);
    await output(['user', 'privacy', 'ben', 'private']);
    await soon(profile, 102);
    expect(await output(['user', 'list'])).toMatch(
      /^ben +active +user +private +4\.50 +ben@example/m,
    );

    await output(['user', 'remove', 'ben']);
    await soon(profile, 101);
    expect(await logIn('ben', 'long enough')()).toBe(997);
  });

  test('forum add, remove-comment and remove', async () => {
    const { ann } = await site.join({ ann: {} });
    const forums = () => column('name', site.gateway.v1.get('forum/list'));
    expect(await forums()).toEqual([]);
    const forum = (await output(['forum', 'add', 'Help & advice'])).trim();
    await soon(forums, ['Help & advice']);

    const topic = await create(ann.v1, 'forum/topic/add', { forum, subject: 'A', content: 'B' });
    const spam = await comment(ann.v1, 4, topic);
    const replies = () => column('comment', site.gateway.v1.get(`comments/data/4/${topic}/0`));
    expect(await replies()).toMatchObject([{ user: ann.id }]);
    await output(['forum', 'remove-comment', spam]);
    await soon(replies, []);

    expect(await cli(['forum', 'remove', forum])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('--force'),
    });
    await output(['forum', 'remove', forum, '--force']);
    await soon(forums, []);
  });

  test('check reports data that no backend has, with the remedy', async () => {
    await site.join({ ann: {} });
    const { stdout } = await cli(['check'], undefined, localConfig({ realm: 'other' }));
    expect(stdout).toContain('add "realm: local"');
  });
});

test.each([
  [['user', 'add', 'ann'], '', '--password-stdin'],
  [['user', 'add', 'ann', '--password-stdin'], 'two\nlines\n', 'one line'],
  [['user', 'add', 'a:b', '--password-stdin'], 'long enough', 'A user name has'],
  [['user', 'key', 'nobody'], '', 'There is no user "nobody"'],
  [['user', 'credit', 'ann', '1,50'], '', 'such as 5 or 4.99'],
])('%j fails, and says why', async (args, stdin, reason) => {
  const result = await runCli([...args, '--data-dir', scratchDir()], { stdin });
  expect(result).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining(reason) });
  expect(result.stderr).not.toMatch(/^\s+at /m);
});
