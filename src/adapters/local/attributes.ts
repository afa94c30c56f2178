import { OcsError } from '../../core/errors';
import type { Attribute, AttributeFilter, AttributeKey } from '../../core/services/person/port';
import type { Db, Trx } from '../../storage';
import { searchText } from '../../storage/queries';
import { checkLength, MAX_KEY_LENGTH } from './limits';
import { timestamp } from './rows';

/** Values by person, app and key, in a table of their own. */
class AttributeStore {
  constructor(
    private readonly table: 'person_attributes' | 'private_data',
    private readonly limits: { entries: number; mebibytes: number },
  ) {}

  async list(db: Db, personId: number, { app, key }: AttributeFilter): Promise<Attribute[]> {
    let query = db
      .selectFrom(this.table)
      .select(['app', 'key', 'value', 'changed'])
      .where('person_id', '=', personId);
    if (app !== undefined) query = query.where('app', '=', app);
    if (key !== undefined) query = query.where('key', '=', key);

    const rows = await query.orderBy('app').orderBy('key').execute();
    return rows.map((row) => ({ ...row, changed: timestamp(row.changed) }));
  }

  async set(trx: Trx, personId: number, entry: AttributeKey & { value: string }): Promise<void> {
    const { app, key, value } = entry;
    checkLength('app', app, MAX_KEY_LENGTH);
    checkLength('key', key, MAX_KEY_LENGTH);
    const size = Buffer.byteLength(app + key + value);
    await this.remove(trx, personId, entry);
    await this.checkRoom(trx, personId, size);

    const row = { person_id: personId, app, key, value, size, changed: Date.now() };
    const search = this.table === 'person_attributes' && { search: searchText(value) };
    await trx
      .insertInto(this.table)
      .values({ ...row, ...search })
      .execute();
  }

  async remove(trx: Trx, personId: number, { app, key }: AttributeKey): Promise<void> {
    await trx
      .deleteFrom(this.table)
      .where('person_id', '=', personId)
      .where('app', '=', app)
      .where('key', '=', key)
      .execute();
  }

  private async checkRoom(trx: Trx, personId: number, size: number): Promise<void> {
    const { entries, mebibytes } = this.limits;
    const stored = await trx
      .selectFrom(this.table)
      .select(({ fn }) => [
        fn.countAll<number>().as('entries'),
        fn.sum<number | null>('size').as('bytes'),
      ])
      .where('person_id', '=', personId)
      .executeTakeFirstOrThrow();
    if (stored.entries < entries && (stored.bytes ?? 0) + size <= mebibytes * 2 ** 20) return;

    throw new OcsError(
      'tooLarge',
      `You may store ${entries} attributes of ${mebibytes} MiB in all. Delete some first.`,
    );
  }
}

export const profileAttributes = new AttributeStore('person_attributes', {
  entries: 1000,
  mebibytes: 1,
});

export const privateData = new AttributeStore('private_data', { entries: 10_000, mebibytes: 16 });
