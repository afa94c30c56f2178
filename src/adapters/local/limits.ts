import { OcsError } from '../../core/errors';
import type { Trx } from '../../storage';

/** For names and ids that go into an index, where PostgreSQL takes about 2,700 bytes. */
export const MAX_KEY_LENGTH = 255;

const POSTS_A_DAY = 2000;
const CHARACTERS_A_DAY = 8_000_000;
const DAY_MS = 86_400_000;

export function checkLength(subject: string, text: string | undefined, max: number): void {
  if (text === undefined || text.length <= max) return;
  throw new OcsError('tooLarge', `The ${subject} must be at most ${max} characters long.`, {
    subject,
  });
}

/**
 * Counts a post against its author's day. OCS has no way to delete most posts, so a limit on their
 * total would silence a person for good.
 */
export async function spendAllowance(
  trx: Trx,
  personId: number,
  ...texts: (string | undefined)[]
): Promise<void> {
  const day = Math.floor(Date.now() / DAY_MS);
  const earlier = await trx
    .selectFrom('allowances')
    .select(['posts', 'characters'])
    .where('person_id', '=', personId)
    .where('day', '=', day)
    .executeTakeFirst();
  const posts = (earlier?.posts ?? 0) + 1;
  const characters = (earlier?.characters ?? 0) + texts.join('').length;
  if (posts > POSTS_A_DAY || characters > CHARACTERS_A_DAY) {
    throw new OcsError(
      'tooLarge',
      `You may post ${POSTS_A_DAY} times and ${CHARACTERS_A_DAY} characters a day. ` +
        'Try again after midnight UTC.',
    );
  }

  await trx
    .insertInto('allowances')
    .values({ person_id: personId, day, posts, characters })
    .onConflict((conflict) => conflict.column('person_id').doUpdateSet({ day, posts, characters }))
    .execute();
}
