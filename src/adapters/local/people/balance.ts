import type { Db } from '../../../storage';

/** Gives false, and takes nothing, where the balance is too low. */
export async function debit(db: Db, personId: number, cents: number): Promise<boolean> {
  const { numUpdatedRows } = await db
    .updateTable('people')
    .set((eb) => ({ balance: eb('balance', '-', cents) }))
    .where('id', '=', personId)
    .where('balance', '>=', cents)
    .executeTakeFirstOrThrow();
  return numUpdatedRows > 0;
}

export async function credit(db: Db, personId: number, cents: number): Promise<void> {
  await db
    .updateTable('people')
    .set((eb) => ({ balance: eb('balance', '+', cents) }))
    .where('id', '=', personId)
    .execute();
}

/** As a decimal number, such as `1.49`. */
export async function balanceOf(db: Db, personId: number): Promise<string> {
  const person = await db
    .selectFrom('people')
    .select('balance')
    .where('id', '=', personId)
    .executeTakeFirst();
  return formatCents(person?.balance ?? 0);
}

export function formatCents(cents: number): string {
  return `${Math.floor(cents / 100)}.${String(cents % 100).padStart(2, '0')}`;
}
