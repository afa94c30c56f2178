import { addAccount } from '../../../src/adapters/local/accounts/accounts';
import { addKey } from '../../../src/adapters/local/accounts/keys';
import { addForum } from '../../../src/adapters/local/forum/forums';
import type { Trx } from '../../../src/storage';
import { ensurePerson } from '../../../src/storage/people';
import { expectRefusal } from '../../conformance/suite';
import { changeStore, repeatRow } from '../../support/accounts';
import { column, comment, create, localConfig, ok, useCommunity } from './community/setup';
import { png, upload } from './content-helpers';

const site = useCommunity(
  async () => undefined,
  () => localConfig({ registration: 'approval' }),
);

const text = (length: number) => 'x'.repeat(length);
const personOf = (trx: Trx, id: string) => ensurePerson(trx, { realm: 'local', id });

async function times(count: number, work: (n: number) => Promise<unknown>) {
  for (let n = 0; n < count; n++) await work(n);
}

test('texts and names', async () => {
  const { ann } = await site.join({ ann: {} });
  const item = await site.publish(ann, 'An item');
  const tags = (count: number) => Array.from({ length: count }, (_, n) => n).join('|');
  const limits: [number, (size: number) => ReturnType<typeof ann.v1.get>][] = [
    [4096, (n) => ann.v1.post('activity', { message: text(n) })],
    [16_384, (n) => ann.v1.post('person/self', { description: text(n) })],
    [255, (n) => ann.v1.post(`privatedata/setattribute/app/${text(n)}`, { value: 1 })],
    [262_144, (n) => ann.v1.post('privatedata/setattribute/app/key', { value: text(n) })],
    [240, (n) => upload(ann.v1, item, 'Bytes', text(n))],
    [200, (n) => ann.v1.get('content/data', { tags: tags(n) })],
  ];
  for (const [bound, attempt] of limits) {
    await ok(attempt(bound));
    await expectRefusal(attempt(bound + 1), String(bound));
  }
});

test.each([
  ['person', 'person_attributes', 1000],
  ['privatedata', 'private_data', 10_000],
] as const)('the number of attributes in %s', async (module, table, bound) => {
  const { ann } = await site.join({ ann: {} });
  const set = (key: string) => ann.v1.post(`${module}/setattribute/app/${key}`, { value: 1 });
  await ok(set('first'));
  await changeStore(site.gateway, async ({ trx }) => {
    const own = trx.selectFrom(table).where('person_id', '=', await personOf(trx, ann.id));
    const row = await own.selectAll().executeTakeFirstOrThrow();
    await times(bound - 2, (n) =>
      trx
        .insertInto(table)
        .values({ ...row, key: `key${n}` })
        .execute(),
    );
  });

  await ok(set('last'));
  await expectRefusal(set('more'), `${bound} attributes`);
  await ok(set('first'));
});

test('the bytes of private data', async () => {
  const { ann } = await site.join({ ann: {} });
  const set = (key: number, bytes: number) => {
    const value = text(bytes - `app${key}`.length);
    return ann.v1.post(`privatedata/setattribute/app/${key}`, { value });
  };

  await times(64, (n) => ok(set(n, 2 ** 18)));
  await expectRefusal(set(0, 2 ** 18 + 1), '16 MiB');
});

test("the characters of a day's posts", async () => {
  const { ann } = await site.join({ ann: {} });
  const post = () => ann.v1.post('activity', { message: 'x' });
  await ok(post());
  await changeStore(site.gateway, async ({ trx }) => {
    const own = trx.updateTable('allowances').where('person_id', '=', await personOf(trx, ann.id));
    await own.set({ characters: 7_999_999 }).execute();
  });

  await ok(post());
  await expectRefusal(post(), '8000000 characters a day');
});

test('the replies of a thread', async () => {
  const { ann } = await site.join({ ann: {} });
  const content = await site.publish(ann, 'An item');
  const parent = await comment(ann.v1, 1, content);
  await repeatRow(site.gateway, 'comments', await comment(ann.v1, 1, content, { parent }), 998);
  const reply = () =>
    ann.v1.post('comments/add', { type: 1, content, parent, subject: 'Re', message: 'Text' });

  await ok(reply());
  await expectRefusal(reply(), '1000 replies');
});

test('a search reads its first 32 words, and the first 20,000 characters of an item', async () => {
  const { ann } = await site.join({ ann: {} });
  const words = Array.from({ length: 32 }, (_, n) => `word${n}x`);
  const name = words.join(' ');
  const description = 'inside'.padStart(20_000 - `${name}\n`.length) + 'beyond';
  const type = (await ok(ann.v1.get(`content/data/${await site.publish(ann, 'Other')}`)))[0].typeid;
  await create(ann.v1, 'content/add', { name, type, description });
  const found = (search: string) => column('name', ann.v1.get('content/data', { search }));

  expect(await found(`${name} absent`)).toEqual([name]);
  expect(await found(`${words.slice(1).join(' ')} absent`)).toEqual([]);
  expect(await found('inside')).toEqual([name]);
  expect(await found('insideb')).toEqual([]);
});

test('previews', async () => {
  const { ann } = await site.join({ ann: {} });
  const path = `content/uploadpreview/${await site.publish(ann, 'An item')}/1`;
  const send = (bytes: Buffer) => ann.v1.post(path, { localfile: new File([bytes], 'a.png') });

  await expectRefusal(send(Buffer.concat([await png(1, 1)], 32 * 2 ** 20 + 1)), '32 MB');
  await expectRefusal(send(await png(10_000, 5001)), '50 megapixels');
});

test('friends and invitations', async () => {
  const { ann, bob, cem } = await site.join({ ann: {}, bob: {}, cem: {} });
  await changeStore(site.gateway, async ({ trx }) => {
    const person_id = await personOf(trx, ann.id);
    await times(5000, async (n) => {
      const other = await personOf(trx, `other${n}`);
      await trx.insertInto('friendships').values({ person_id, friend_id: other }).execute();
      const invitation = { sender_id: person_id, recipient_id: other, created: 0 };
      if (n < 1000) await trx.insertInto('invitations').values(invitation).execute();
    });
  });

  const message = 'Hello';
  await expectRefusal(ann.v1.post(`friend/invite/${bob.id}`, { message }), '1000 open invitations');
  await ok(cem.v1.post(`friend/invite/${ann.id}`, { message }));
  await expectRefusal(ann.v1.post(`friend/approve/${cem.id}`), 'most friends allowed, 5000');
});

test('API keys', async () => {
  const { ann } = await site.join({ ann: {} });
  await changeStore(site.gateway, async (change) => {
    const person = await personOf(change.trx, ann.id);
    await times(99, () => addKey(change, person));
    await expect(addKey(change, person)).rejects.toThrow('100 API keys');
  });
});

test('forums', async () => {
  await changeStore(site.gateway, async (change) => {
    let parentId: string | undefined;
    await times(10, async () => (parentId = await addForum(change, { name: 'Inner', parentId })));
    await expect(addForum(change, { name: 'Deep', parentId })).rejects.toThrow('10 levels');

    await times(990, (n) => addForum(change, { name: `Forum ${n}` }));
    await expect(addForum(change, { name: 'One more' })).rejects.toThrow('1000 forums');
  });
});

test('registrations', async () => {
  const register = (login: string) =>
    site.gateway.v1.post('person/add', {
      ...{ login, password: 'a long password', email: `${login}@example.org` },
      ...{ firstname: 'First', lastname: 'Last' },
    });
  const addWaiting = (count: number) =>
    changeStore(site.gateway, (change) =>
      times(count, (n) => {
        const name = { realm: 'local', id: `waiting${n}` };
        return addAccount(change, name, { passwordHash: '', status: 'unapproved' });
      }),
    );

  await times(20, (n) => ok(register(`new${n}`)));
  await expectRefusal(register('late'), 'came from your address');
  await addWaiting(980);
  await expectRefusal(register('late'), 'Too many registrations are waiting');
});
