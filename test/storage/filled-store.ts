import { addCategory } from '../../src/adapters/local/content/categories';
import { allOn, befriend, comment, create, ok } from '../backends/local/community/setup';
import { download, png, upload } from '../backends/local/content-helpers';
import { addForum, addUsers, changeStore } from '../support/accounts';
import { surfacesAt } from '../support/client';
import { configFile } from '../support/config-file';
import type { TestGateway } from '../support/gateway';
import { runCli } from '../support/processes';

export function configOn(database: string | undefined, dataDir?: string) {
  const target = { name: 'base', project: 'Base', repository: 'standard', arch: 'x86_64' };
  return {
    database,
    dataDir,
    rateLimit: false,
    backends: {
      here: { type: 'local' },
      obs: { type: 'obs', url: 'http://127.0.0.1:1', targets: [target] },
    },
    providers: [{ id: 'main', auth: 'here', services: { ...allOn('here'), buildservice: 'obs' } }],
  };
}

/** Runs a command on the store of a gateway, or of one that is yet to start. */
export function commandOn(config: object, ...args: string[]) {
  return runCli([...args, '--config', configFile(config)]);
}

/** Stores something of every kind. Gives Ann's API key. */
export async function fill(gateway: TestGateway) {
  const users = await addUsers(gateway, {
    ann: { admin: true, email: 'ann@example.org' },
    bob: { balance: 1000 },
    cem: {},
  });
  const [ann, bob, cem] = Object.values(users).map((user) => ({
    ...user,
    ...surfacesAt(gateway.url),
    v1: gateway.v1.as(user.id, user.password),
  }));
  const type = await changeStore(gateway, ({ trx }) => addCategory(trx, { name: 'Thèmes' }));
  const forum = await addForum(gateway, 'Help');

  const priced = { downloadbuy1: 1, downloadbuyprice1: 2.5 };
  const item = await create(ann.v1, 'content/add', { name: '007 🌅', version: '1.10', type });
  const paid = await create(ann.v1, 'content/add', { name: 'Paid', type, ...priced });
  await ok(upload(ann.v1, item, 'The free bytes', 'a #1 é.zip'));
  await ok(upload(ann.v1, paid, 'The paid bytes'));
  const localfile = new File([await png(4, 3)], 'preview.png');
  await ok(ann.v1.post(`content/uploadpreview/${item}/1`, { localfile }));
  await download(bob.v1, paid);
  await ok(bob.v1.post(`content/vote/${item}`, { vote: 80 }));
  await ok(bob.v1.post(`fan/add/${item}`));
  const parent = await comment(bob.v1, 1, item, { message: 'A comment ]]>' });
  await comment(ann.v1, 1, item, { parent, message: 'A reply' });
  await ok(ann.v1.post(`comments/vote/${parent}`, { vote: 90 }));

  await ok(ann.v1.post('person/self', { city: 'Köln', latitude: 50.9375, longitude: 6.96 }));
  await ok(ann.v1.post('person/setattribute/app/colour', { value: 'teal' }));
  await ok(ann.v1.post('privatedata/setattribute/app/note', { value: 'Hers alone' }));
  await befriend(ann, bob);
  await ok(cem.v1.post('friend/invite/ann', { message: 'Hello' }));
  await create(bob.v1, 'message/1', { to: 'ann', subject: 'A subject', message: 'A letter' });
  await create(bob.v1, 'activity', { message: 'A status' });
  await create(ann.v1, 'event/add', { name: 'A party', category: 10, startdate: '2099-01-31' });
  await create(ann.v1, 'forum/topic/add', { forum, subject: 'A topic', content: 'Its text' });
  const asked = { content: item, subject: 'How?', message: 'A question' };
  const question = await create(bob.v1, 'knowledgebase/data', asked);
  await ok(ann.v1.post(`knowledgebase/answer/${question}`, { answer: 'Like this' }));
  await ok(ann.v1.post('buildservice/project/create', { name: 'Tool', version: '1.0' }));
  const remote = { type: 1, typeid: 1, login: 'ann', password: 'A remote password' };
  await ok(ann.v1.post('buildservice/remoteaccounts/add', remote));
  return ann.key;
}

const READS = [
  ...['content/categories', 'content/data/1', 'content/data/2', 'fan/data/1'],
  ...['comments/data/1/1/0', 'person/self', 'person/balance', 'person/attributes/ann/app'],
  ...['privatedata/getattribute/app', 'friend/data/ann', 'friend/receivedinvitations'],
  ...['message/0', 'activity', 'event/data/1', 'forum/list', 'knowledgebase/data/1'],
  ...['buildservice/project/get/1', 'buildservice/remoteaccounts/list'],
];

/** All that `fill` stored, as a client gets it. It changes nothing. */
export async function contentsOf({ v1, v2, url }: TestGateway, key: string) {
  const ann = v1.as(key);
  const contents: Record<string, unknown> = {
    search: await ok(v1.get('content/data', { search: '007' })),
    topics: await ok(v1.get('forum/topics/list', { forum: 1 })),
    balance: await ok(v1.as('bob', 'bob-password').get('person/balance')),
    groups: await ok(v2.as(key).get('cloud/users/ann/groups')),
  };
  for (const path of READS) contents[path] = await ok(ann.get(path));
  return JSON.parse(JSON.stringify(contents).replaceAll(url, ''));
}

/** The free file, and the one that Bob has bought. */
export async function filesOf({ v1 }: TestGateway) {
  const files = [await download(v1, '1'), await download(v1.as('bob', 'bob-password'), '2')];
  return files.map(({ text }) => text);
}

export const FILES = ['The free bytes', 'The paid bytes'];
