import { activityFeeds } from '../../../core/services/activity/topics';
import type { ProfileChange } from '../../../core/services/person/port';
import { topic } from '../../../core/topics';
import type { Trx } from '../../../storage';
import { searchText } from '../../../storage/queries';
import { checkLength } from '../limits';

const MAX_TEXT_LENGTH = 16_384;

/** All that shows a person's name, or depends on their privacy. */
export const PROFILE_TOPICS = [topic('person'), topic('friend'), topic('message'), activityFeeds];

/** To about a centimetre. PostgreSQL fails on squaring a number that is very close to zero. */
export function roundDegrees(degrees: number): number {
  return Math.round(degrees * 1e7) / 1e7;
}

/** What is unset stays as it is. */
export async function saveProfile(
  trx: Trx,
  personId: number,
  change: ProfileChange,
): Promise<void> {
  const { latitude, longitude } = change;
  for (const field of ['description', 'hardware', 'software'] as const) {
    checkLength(field, change[field], MAX_TEXT_LENGTH);
  }

  const columns = {
    person_id: personId,
    privacy: change.privacy,
    first_name: change.firstName,
    last_name: change.lastName,
    company: change.company,
    homepage: change.homepage,
    city: change.city,
    country: change.country?.toUpperCase(),
    latitude: latitude === undefined ? undefined : roundDegrees(latitude),
    longitude: longitude === undefined ? undefined : roundDegrees(longitude),
    description: change.description,
    hardware: change.hardware,
    software: change.software,
  };
  const saved = await trx
    .insertInto('profiles')
    .values(columns)
    .onConflict((conflict) => conflict.column('person_id').doUpdateSet(columns))
    .returningAll()
    .executeTakeFirstOrThrow();

  await trx
    .updateTable('profiles')
    .set({
      name_search: searchText(saved.first_name, saved.last_name),
      city_search: searchText(saved.city),
      description_search: searchText(saved.description, saved.company, saved.homepage),
      hardware_search: searchText(saved.hardware),
      software_search: searchText(saved.software),
    })
    .where('person_id', '=', personId)
    .execute();
}
