import { type Community, PASSWORD, startCommunity } from '../conformance/embedded';
import { dataOf } from '../conformance/suite';

type Attempt = [method: string, path: string, parameters: Record<string, string>];

let community: Community;

// Ann is a subadmin of `staff`, which has the administrator as a member. Bob is in `sales`.
beforeAll(async () => {
  community = await startCommunity();
  const { v2 } = community.admin;
  for (const groupid of ['staff', 'sales']) await dataOf(v2.post('cloud/groups', { groupid }));
  await dataOf(v2.post('cloud/users/ann/groups', { groupid: 'staff' }));
  await dataOf(v2.post('cloud/users/ann/subadmins', { groupid: 'staff' }));
  await dataOf(v2.post('cloud/users/admin/groups', { groupid: 'staff' }));
  await dataOf(v2.post('cloud/users/bob/groups', { groupid: 'sales' }));
});

afterAll(() => community.gateway.close());

function rights() {
  const paths = ['ann', 'bob', 'admin'].flatMap((id) => [`users/${id}`, `users/${id}/subadmins`]);
  return Promise.all(
    [...paths, 'users', 'groups', 'groups/admin'].map((path) =>
      dataOf(community.admin.v2.get(`cloud/${path}`)),
    ),
  );
}

const newUser = { userid: 'puppet', password: PASSWORD };

const byAnyone = (id: string): Attempt[] => [
  ['POST', `cloud/users/${id}/groups`, { groupid: 'admin' }],
  ['POST', `cloud/users/${id}/groups`, { groupid: 'ADMIN' }],
  ['POST', `cloud/users/${id}/subadmins`, { groupid: 'sales' }],
  ['PUT', `cloud/users/${id}`, { key: 'quota', value: '100GB' }],
  ['POST', 'cloud/users', { ...newUser, 'groups[]': 'admin' }],
  ['POST', 'cloud/users', { ...newUser, 'groups[]': 'staff', 'subadmin[]': 'sales' }],
  ['PUT', 'cloud/users/admin', { key: 'password', value: 'one that I know' }],
  ['PUT', 'cloud/users/admin', { key: 'email', value: 'mine@example.org' }],
  ['PUT', 'cloud/users/admin/disable', {}],
  ['DELETE', 'cloud/users/admin', {}],
  ['DELETE', 'cloud/users/admin/groups', { groupid: 'admin' }],
  ['DELETE', 'cloud/groups/admin', {}],
];

describe.each([
  { who: 'a user', id: 'bob', attempts: byAnyone('bob') },
  {
    who: 'a subadmin',
    id: 'ann',
    attempts: [
      ...byAnyone('ann'),
      // A subadmin sets the passwords of members, so taking someone in would be taking them over.
      ['POST', 'cloud/users/bob/groups', { groupid: 'staff' }],
      ['PUT', 'cloud/users/bob', { key: 'password', value: 'one that I know' }],
    ] satisfies Attempt[],
  },
] as const)('$who gains nothing', ({ id, attempts }) => {
  test.each(attempts)('by %s %s %j', async (method, path, parameters) => {
    const before = await rights();
    const { text } = await community[id].v2.send(method, path, parameters);
    expect(JSON.parse(text).ocs.meta.status).toBe('failure');
    expect(await rights()).toEqual(before);
  });
});

test('a right that is taken away ends with the next request', async () => {
  const { admin, bob } = community;
  await dataOf(admin.v2.post('cloud/users/bob/groups', { groupid: 'admin' }));
  await dataOf(bob.v2.get('cloud/users'));
  await dataOf(admin.v2.delete('cloud/users/bob/groups', { groupid: 'admin' }));
  expect(await bob.v2.get('cloud/users')).toMatchObject({ code: 997 });
});
