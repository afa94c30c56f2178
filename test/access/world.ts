import { type Community, PASSWORD } from '../conformance/embedded';
import { PNG } from '../conformance/seeds';
import { dataOf, each, firstOf, idOf, word } from '../conformance/suite';

/** In all that is ann's alone to read. */
export const SECRET = 'annssecret';

/** Ann's correspondent. Nobody who is tried as a caller may learn that the two have dealings. */
export const CONFIDANT = 'carol';

export type Things = Awaited<ReturnType<typeof furnish>>;

/** Gives ann one of everything, whatever earlier tests have changed or deleted. */
export async function furnish({ ann, admin, stranger, categoryId, forumId }: Community) {
  const carol = stranger.v1.as(CONFIDANT, PASSWORD);
  const secret = { value: SECRET };
  await dataOf(ann.v1.post('person/self', { privacy: 3, firstname: SECRET, city: 'Annstown' }));
  await dataOf(ann.v1.post('person/setattribute/app/key', secret));
  await dataOf(ann.v1.post('privatedata/setattribute/app/key', secret));
  await dataOf(ann.v1.post('activity', { message: SECRET }));
  await dataOf(ann.v1.post(`friend/cancel/${CONFIDANT}`));
  await dataOf(carol.post('friend/invite/ann', { message: SECRET }));
  await dataOf(carol.post('message/2', { to: 'ann', subject: SECRET, message: SECRET }));
  const [message] = await each('id', ann.v1.get('message/0', { status: 0 }));

  const item = await idOf(ann.v1.post('content/add', { name: word(), type: categoryId }));
  const localfile = new File([PNG], 'picture.png');
  await dataOf(ann.v1.post(`content/uploaddownload/${item}`, { localfile }));
  await dataOf(ann.v1.post(`content/uploadpreview/${item}/1`, { localfile }));
  const post = { subject: 'Hello', message: 'Well' };
  const comment = await idOf(ann.v1.post('comments/add', { ...post, type: 1, content: item }));
  const event = await idOf(ann.v1.post('event/add', { name: word(), category: 10 }));
  const question = await idOf(ann.v1.post('knowledgebase/data', { ...post, content: item }));
  await dataOf(ann.v1.post(`knowledgebase/answer/${question}`, { answer: 'Like this' }));

  const group = word();
  await dataOf(admin.v2.put('cloud/users/ann', { key: 'email', value: `${SECRET}@example.org` }));
  await dataOf(admin.v2.post('cloud/groups', { groupid: group }));
  await dataOf(admin.v2.post(`cloud/users/${CONFIDANT}/groups`, { groupid: group }));
  await dataOf(admin.v2.post(`cloud/users/${CONFIDANT}/subadmins`, { groupid: group }));
  return { categoryId, forumId, message, item, comment, event, question, group };
}

/** All that only ann, or an administrator, may change. */
export async function stateOf({ ann, admin }: Community, things: Things) {
  const { name, changed, downloadlink1, previewpic1 } = await firstOf(
    ann.v1.get(`content/data/${things.item}`),
  );
  const anns = [
    'person/self',
    'person/balance',
    'person/attributes/ann',
    'privatedata/getattribute',
    'friend/data/ann',
    'friend/receivedinvitations',
    'message/0',
    `event/data/${things.event}`,
    `knowledgebase/data/${things.question}`,
  ];
  const accounts = [
    'cloud/users',
    'cloud/users/ann',
    `cloud/users/${CONFIDANT}`,
    'cloud/groups',
    'cloud/groups/admin',
    `cloud/groups/${things.group}`,
    `cloud/groups/${things.group}/subadmins`,
  ];
  return Promise.all([
    { name, changed, downloadlink1, previewpic1 },
    ...anns.map((path) => dataOf(ann.v1.get(path))),
    ...accounts.map((path) => dataOf(admin.v2.get(path))),
  ]);
}
