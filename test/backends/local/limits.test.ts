import { addAccount } from '../../../src/adapters/local/accounts/accounts';
import { addKey } from '../../../src/adapters/local/accounts/keys';
import { addForum } from '../../../src/adapters/local/forum/forums';
import type { Trx } from '../../../src/storage';
import { ensurePerson } from '../../../src/storage/people';
import { changeStore } from '../../support/accounts';
import { localConfig, ok, useCommunity } from './community/setup';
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

async function expectRefusal(call: Promise<{ code: number; message: string }>, reason: string) {
  expect(await call).toMatchObject({ message: expect.stringContaining(reason) });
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
