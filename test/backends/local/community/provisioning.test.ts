import { describeOnEachDatabase } from '../../../support/database';
import { codeOf, loggedIn, type Member, ok, useCommunity } from './setup';

describeOnEachDatabase('provisioning of embedded accounts', (freshDatabase) => {
  const site = useCommunity(freshDatabase);
  const whoIs = (login: string, password?: string) =>
    codeOf(loggedIn(site.gateway.url, login, password).v2.get('cloud/user'));
  const edit = (by: Member, id: string, key: string, value: string) =>
    by.v2.put(`cloud/users/${id}`, { key, value });

  /** `boss` is a subadmin of `team`, which has all but `outsider`. `rival` is one of `others`. */
  async function organisation() {
    const people = await site.join({
      root: { admin: true },
      boss: {},
      member: {},
      rival: {},
      outsider: {},
    });
    const { root, boss, member, rival } = people;
    const [team, others] = [`team-${root.id}`, `others-${root.id}`];
    for (const groupid of [team, others]) await ok(root.v2.post('cloud/groups', { groupid }));
    for (const { id } of [root, boss, member, rival]) {
      await ok(root.v2.post(`cloud/users/${id}/groups`, { groupid: team }));
    }
    await ok(root.v2.post(`cloud/users/${boss.id}/subadmins`, { groupid: team }));
    await ok(root.v2.post(`cloud/users/${rival.id}/subadmins`, { groupid: others }));
    return { ...people, team, others };
  }

  test("an account's life, with each change in force at the next request", async () => {
    const { root } = await site.join({ root: { admin: true } });
    expect(await whoIs('Zoë', 'first password')).toBe(997);
    const details = { email: 'zoe@example.org', displayName: 'Zoë Ng', quota: '1 MB' };
    await ok(
      root.v2.post('cloud/users', { userid: 'Zoë', password: 'first password', ...details }),
    );
    const zoe = loggedIn(site.gateway.url, 'ZOË', 'first password');
    expect(await ok(zoe.v2.get('cloud/user'))).toMatchObject({
      id: 'Zoë',
      email: 'zoe@example.org',
      displayname: 'Zoë Ng',
      quota: { used: 0, total: 2 ** 20 },
    });
    expect(await ok(root.v2.get('cloud/users', { search: 'Ë NG' }))).toEqual({ users: ['Zoë'] });
    expect(await ok(root.v2.get('cloud/users', { search: '%' }))).toEqual({ users: [] });

    await ok(zoe.v2.put('cloud/users/Zoë', { key: 'password', value: 'second password' }));
    expect(await whoIs('ZOË', 'first password')).toBe(997);
    expect(await whoIs('Zoë', 'second password')).toBe(200);
    await ok(root.v2.put('cloud/users/zoë/disable'));
    expect(await whoIs('Zoë', 'second password')).toBe(997);
    await ok(root.v2.put('cloud/users/zoë/enable'));
    expect(await whoIs('Zoë', 'second password')).toBe(200);
    await ok(root.v2.delete('cloud/users/zoë'));
    expect(await whoIs('Zoë', 'second password')).toBe(997);
  });

  test('disabling a user stops their key at once', async () => {
    const { root, ann } = await site.join({ root: { admin: true }, ann: {} });
    expect(await whoIs(ann.key)).toBe(200);
    await ok(root.v2.put(`cloud/users/${ann.id}/disable`));
    expect(await whoIs(ann.key)).toBe(997);
  });

  test.each([
    [{ userid: 'a:b' }, 101],
    [{ userid: 'a/b' }, 101],
    [{ email: 'nowhere' }, 101],
    [{ quota: 'lots' }, 101],
    [{ 'groups[]': 'no such group' }, 104],
    [{ password: 'short' }, 107],
    [{ password: undefined }, 108],
  ])('%j makes no account', async (mistake, code) => {
    const { root } = await site.join({ root: { admin: true } });
    const user = { userid: 'refused', password: 'long enough', ...mistake };
    expect(await codeOf(root.v1php.post('cloud/users', user))).toBe(code);
    expect(await ok(root.v2.get('cloud/users', { search: user.userid }))).toEqual({ users: [] });
  });

  test('neither a member nor a subadmin raises their own rights', async () => {
    const { root, boss, member, rival, outsider, team, others } = await organisation();
    const accounts = () =>
      Promise.all(
        [root, boss, member, rival, outsider].map(({ id }) => ok(root.v2.get(`cloud/users/${id}`))),
      );
    const before = await accounts();
    const puppet = { userid: 'puppet', password: 'long enough' };

    for (const me of [member, boss]) {
      const attempts = [
        me.v2.post(`cloud/users/${me.id}/groups`, { groupid: 'admin' }),
        me.v2.post(`cloud/users/${me.id}/groups`, { groupid: 'ADMIN' }),
        me.v2.post(`cloud/users/${me.id}/groups`, { groupid: others }),
        me.v2.post(`cloud/users/${me.id}/subadmins`, { groupid: others }),
        me.v2.post(`cloud/users/${member.id}/subadmins`, { groupid: team }),
        me.v2.post(`cloud/users/${outsider.id}/groups`, { groupid: team }),
        me.v2.post('cloud/users', { ...puppet, 'groups[]': 'admin' }),
        me.v2.post('cloud/users', { ...puppet, 'groups[]': team, 'subadmin[]': others }),
        me.v2.post('cloud/groups', { groupid: 'mine' }),
        me.v2.delete(`cloud/groups/${team}`),
        me.v2.delete(`cloud/users/${root.id}/groups`, { groupid: 'admin' }),
        me.v2.delete(`cloud/users/${rival.id}/subadmins`, { groupid: others }),
        edit(me, me.id, 'quota', '1TB'),
        ...[root, rival, outsider].flatMap(({ id }) => [
          edit(me, id, 'password', 'taken over'),
          edit(me, id, 'email', 'me@example.org'),
          me.v2.get(`cloud/users/${id}`),
          me.v2.delete(`cloud/users/${id}`),
        ]),
      ];
      expect(await Promise.all(attempts.map(codeOf))).toEqual(attempts.map(() => 997));
      expect(await codeOf(me.v2.put(`cloud/users/${root.id}/disable`))).not.toBe(200);
    }
    expect(await accounts()).toEqual(before);
    expect(await codeOf(root.v2.get('cloud/users/puppet'))).toBe(404);
  });

  test('a subadmin manages their groups, until they are demoted', async () => {
    const { root, boss, member, rival, team } = await organisation();
    const recruit = { userid: `recruit-${boss.id}`, password: 'long enough' };
    expect(await codeOf(boss.v1php.post('cloud/users', recruit))).toBe(106);
    await ok(boss.v2.post('cloud/users', { ...recruit, 'groups[]': team }));
    await ok(edit(boss, member.id, 'quota', '5MB'));

    expect(await ok(boss.v2.get('cloud/groups'))).toEqual([team]);
    expect((await ok(boss.v2.get('cloud/users', { offset: 1 }))).users).toEqual([
      member.id,
      recruit.userid,
      rival.id,
      root.id,
    ]);
    await ok(boss.v2.get(`cloud/users/${member.id}`));

    await ok(root.v2.delete(`cloud/users/${boss.id}/subadmins`, { groupid: team }));
    expect(await codeOf(boss.v2.get(`cloud/users/${member.id}`))).toBe(997);
    expect(await codeOf(boss.v2.get('cloud/users', { offset: 1 }))).toBe(997);
  });

  test('an administrator always remains', async () => {
    const { one, other } = await site.join({ one: { admin: true }, other: { admin: true } });
    const own = `cloud/users/${one.id}`;
    expect(await codeOf(one.v1php.delete(own))).toBe(101);
    expect(await codeOf(one.v1php.put(`${own}/disable`))).toBe(101);
    expect(await codeOf(one.v1php.delete(`${own}/groups`, { groupid: 'admin' }))).toBe(105);
    expect(await codeOf(one.v1php.delete('cloud/groups/Admin'))).toBe(102);
    expect(await codeOf(one.v1php.post(`${own}/subadmins`, { groupid: 'admin' }))).toBe(103);

    const duel = [one.v2.delete(`cloud/users/${other.id}`), other.v2.delete(own)];
    expect((await Promise.all(duel.map(codeOf))).sort()).toEqual([200, 997]);
  });

  test('the quota counts uploads', async () => {
    const { root, ann } = await site.join({ root: { admin: true }, ann: {} });
    const item = await site.publish(ann, 'Theme');
    await ok(edit(root, ann.id, 'quota', '1000'));
    const quota = async () => (await ok(ann.v2.get('cloud/user'))).quota;
    const upload = (size: number) =>
      ann.v1.post(`content/uploaddownload/${item}`, {
        localfile: new File(['x'.repeat(size)], 'a.txt'),
      });
    expect(await quota()).toMatchObject({ used: 0, free: 1000 });

    await ok(upload(600));
    expect((await upload(1001)).message).toContain('quota');
    expect(await quota()).toMatchObject({ used: 600, free: 400 });
  });

  test('there are no apps to manage', async () => {
    const { root } = await site.join({ root: { admin: true } });
    expect(await codeOf(root.v2.get('cloud/apps'))).toBe(998);
  });
});
