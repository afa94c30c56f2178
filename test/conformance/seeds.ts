import type { World } from './fixture';
import { dataOf, idOf, path, title } from './suite';

// Things that several suites need to exist.

/** A picture of 1 × 1 pixels. */
export const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==',
  'base64',
);

type Details = Record<string, string | number>;

export function addItem({ ann, categoryId }: World, details: Details = {}) {
  return idOf(ann.v1.post('content/add', { name: title('Item'), type: categoryId, ...details }));
}

export function uploadFile({ ann }: World, id: string, bytes: string, name = 'theme.txt') {
  const localfile = new File([bytes], name);
  return dataOf(ann.v1.post(path`content/uploaddownload/${id}`, { localfile }));
}

/** The fixture's item, or else a new one of ann's. */
export async function anItem(world: World) {
  return world.contentId ?? addItem(world);
}

export function addTopic({ ann, forumId }: World, details: Details = {}) {
  const content = `${title('Text')} with enough words to count as a post`;
  return idOf(
    ann.v1.post('forum/topic/add', {
      forum: forumId,
      subject: title('Topic'),
      content,
      ...details,
    }),
  );
}

export async function befriend({ ann, bob }: World) {
  await dataOf(ann.v1.post(path`friend/invite/${bob.id}`, { message: title('An invitation') }));
  await dataOf(bob.v1.post(path`friend/approve/${ann.id}`));
}

/** Leaves the two as the fixture had them, whatever was between them. */
export async function unfriend({ ann, bob }: World) {
  await ann.v1.post(path`friend/cancel/${bob.id}`);
  await bob.v1.post(path`friend/cancel/${ann.id}`);
}
