import { sql } from 'kysely';
import { openStorage, type Storage } from '../../src/storage';
import { ensurePerson, findPerson } from '../../src/storage/people';
import { containsWords, rowId, searchText, sortKey } from '../../src/storage/queries';
import { describeOnEachDatabase } from '../support/database';
import { scratchDir } from '../support/scratch';

describeOnEachDatabase('the database', (freshDatabase) => {
  let settings;
  let replicas: Storage[];
  let storage: Storage;

  beforeAll(async () => {
    settings = { dataDir: scratchDir(), database: await freshDatabase() };
    replicas = await Promise.all([1, 2, 3].map(() => openStorage(settings)));
    storage = replicas[0];
  });
  afterAll(() => Promise.all(replicas.map((replica) => replica.close())));

  const addPerson = (realm: string, id: string) =>
    storage.transaction((trx) => ensurePerson(trx, { realm, id }));

  test('replicas that start together make one store', () => {
    expect(new Set(replicas.map(({ id }) => id)).size).toBe(1);
  });

  test('transactions on several replicas lose no update, among single writes', async () => {
    const [id, other] = [await addPerson('count', 'ann'), await addPerson('count', 'bob')];
    const addOne = ({ transaction }: Storage) =>
      transaction(async (trx) => {
        const [{ balance }] = await trx
          .selectFrom('people')
          .selectAll()
          .where('id', '=', id)
          .execute();
        await new Promise(setImmediate);
        await trx
          .updateTable('people')
          .set({ balance: balance + 1 })
          .where('id', '=', id)
          .execute();
      });
    const addAlone = ({ db }: Storage) =>
      db
        .updateTable('people')
        .set({ balance: sql`balance + 1` })
        .where('id', '=', other)
        .returning('id')
        .execute();

    const crowd = Array.from({ length: 30 }, (_, index) => replicas[index % 3]);
    await Promise.all(crowd.flatMap((replica) => [addOne(replica), addAlone(replica)]));

    const people = storage.db.selectFrom('people').select('balance').where('realm', '=', 'count');
    expect(await people.execute()).toEqual([{ balance: 30 }, { balance: 30 }]);
  });

  test('a write that waits 15 s for its turn is refused, and the next one works', async () => {
    const busy = { kind: 'unavailable', message: expect.stringContaining('too busy') };
    await storage.transaction(async (trx) => {
      const waiting = replicas[1].transaction(async () => undefined).catch((error) => error);
      // PostgreSQL ends a transaction that is idle for as long.
      const keepBusy = setInterval(() => sql`select 1`.execute(trx), 1000);
      expect(await waiting.finally(() => clearInterval(keepBusy))).toMatchObject(busy);
    });
    expect(await replicas[1].transaction(async () => 'done')).toBe('done');
  });

  test('a failed transaction leaves nothing, and others never saw it', async () => {
    const name = { realm: 'undone', id: 'ann' };
    const attempt = storage.transaction(async (trx) => {
      await ensurePerson(trx, name);
      expect(await findPerson(storage.db, name)).toBeUndefined();
      await trx.updateTable('people').set({ balance: -1 }).execute();
    });
    await expect(attempt).rejects.toThrow(/people_not_overdrawn/);
    expect(await findPerson(storage.db, name)).toBeUndefined();
  });

  test('a person is one realm and one name in any letter case', async () => {
    const anna = await addPerson('one', 'Änna');
    expect(await addPerson('one', 'äNNA')).toBe(anna);
    expect(await addPerson('two', 'Änna')).not.toBe(anna);
  });

  test.each([
    ['100% Cotton', '100%', true],
    ['1000 Cottons', '100%', false],
    ['axb', 'a_b', false],
    ['a\\b', 'A\\B', true],
    [`It's "so"`, `"SO" it's`, true],
    ['Große Straße', 'GROSSE', true],
    ['ΟΔΟΣ', 'οδοσ', true],
    ['Ёлка Éclair', 'ёЛКА éclair', true],
    ['Blue', 'blue sky', false],
    ['a\0b', 'a\0c', false],
  ])('searching %j for %j gives %j', async (text, search, isFound) => {
    const { rows } = await sql`
      select 1 as found from (select cast(${searchText(text)} as text) as words) as texts
      where ${containsWords('words', search)}
    `.execute(storage.db);
    expect(rows.length > 0).toBe(isFound);
  });

  test('text is ordered alike', async () => {
    for (const name of ['zebra', 'Äpfel', 'a c', 'Birne', 'ab'])
      await addPerson('o', sortKey(name));
    const people = storage.db.selectFrom('people').select('user_id').where('realm', '=', 'o');
    const rows = await people.orderBy('user_id').execute();
    expect(rows.map((row) => row.user_id)).toEqual(['a c', 'ab', 'apfel', 'birne', 'zebra']);
  });

  test.each(['abc', '01', '1.0', '1e0', '', '9'.repeat(30)])('%j names no row', async (id) => {
    const people = storage.db.selectFrom('people').select('id').where('id', '=', rowId(id));
    expect(await people.execute()).toEqual([]);
  });

  test('a store from a newer release is refused', async () => {
    await storage.db.insertInto('migrations').values({ name: '999', release: '9.0.0' }).execute();
    await expect(openStorage(settings)).rejects.toThrow(/newer release \(9\.0\.0\).*Upgrade/);
  });
});
