import { codeOf, dataOf, each, firstOf } from '../../conformance/suite';
import { useOffice } from './office';

describe.each(['chronos', 'calendar'] as const)('in the %s form', (form) => {
  const office = useOffice(form);

  test('cloud/user and the groups can be read, and not changed', async () => {
    const [ann, bob] = [office.join({ login_info: 'ann' }), office.join({ login_info: 'bob' })];
    office.server.state.groups.push(
      { id: 1, name: 'staff', display_name: 'Staff', members: [bob.user.id, ann.user.id] },
      { id: 2, name: 'board', display_name: 'The board', members: [bob.user.id] },
    );
    expect(await dataOf(ann.v2.get('cloud/user'))).toMatchObject({
      id: 'ann',
      displayname: 'ANN Example',
      email: 'ann@example.test',
      groups: ['staff'],
      quota: { used: 0, quota: -3 },
    });
    const read = (path: string, query = {}) => dataOf(ann.v2.get(`cloud/${path}`, query));
    expect(await read('groups')).toEqual(['board', 'staff']);
    expect(await read('groups', { search: 'STA' })).toEqual(['staff']);
    expect(await read('groups', { limit: 1, offset: 1 })).toEqual(['staff']);
    expect(await read('groups/staff')).toEqual({ groups: ['ann', 'bob'] });
    expect(await read('users/bob/groups')).toEqual({ groups: ['board', 'staff'] });
    expect(await codeOf(ann.v2.get('cloud/groups/nobody'))).toBe(404);
    expect(await codeOf(ann.v2.post('cloud/groups', { groupid: 'new' }))).toBe(998);
    expect(await codeOf(ann.v2.get('cloud/users'))).toBe(998);
  });
});

describe('a profile', () => {
  const office = useOffice();

  test('has the birthday on its date in any zone', async () => {
    const contact = { birthday: Date.parse('1969-07-20') };
    const { v1 } = office.join({ timezone: 'Pacific/Honolulu', contact });
    expect((await firstOf(v1.get('person/self'))).birthday).toBe('1969-07-20');
  });

  test('refuses coordinates, and then writes nothing', async () => {
    const { user, v1 } = office.join();
    const reply = await v1.post('person/self', { city: 'Köln', latitude: 50, longitude: 7 });
    expect(reply).toMatchObject({ code: 400, message: expect.stringContaining('latitude') });
    expect(user.contact).not.toHaveProperty('city_home');
  });

  test('goes by its number for a reader without the address book', async () => {
    const [ann, bob] = [office.join({ lacksAddressBook: true }), office.join()];
    const number = String(bob.user.id);
    expect(await each('personid', ann.v1.get(`person/data/${number}`))).toEqual([number]);
    expect(await codeOf(ann.v1.get(`person/data/${bob.id}`))).toBe(101);
  });
});

describe('private data', () => {
  const office = useOffice();
  const JSLOB = 'ocs-gateway/privatedata';
  const stored = { value: '007', lastmodified: '2026-12-21T08:00:00.000Z' };

  test('is read in its stored form, and sheds removed entries in time', async () => {
    const removed = Object.fromEntries(
      Array.from({ length: 1000 }, (_, at) => [`gone${at}`, null]),
    );
    const attributes = { 'YXBw.b25l': stored, 'YXBw.dHdv': stored, ...removed };
    const { user, v1 } = office.join({ jslobs: { [JSLOB]: { attributes } } });
    expect(await each('key', v1.get('privatedata/getattribute/app'))).toEqual(['one', 'two']);

    await dataOf(v1.post('privatedata/deleteattribute/app/two'));
    expect(user.jslobs[JSLOB]).toEqual({ attributes: { 'YXBw.b25l': stored } });
  });
});
