import { eventually } from '../support/servers';
import type { Member, World } from './fixture';
import {
  codeOf,
  dataOf,
  each,
  expectChallenge,
  firstOf,
  path,
  type Suite,
  suiteOf,
  title,
  UTC_TIME,
} from './suite';

async function folderOf({ v1 }: Member, type: 'inbox' | 'send') {
  const folders: { id: unknown; type: string }[] = await dataOf(v1.get('message'));
  const folder = folders.find((candidate) => candidate.type === type);
  expect(folder).toBeDefined();
  return path`message/${folder?.id}`;
}

function subjectsIn({ v1 }: Member, folder: string, status?: number) {
  return each('subject', v1.get(folder, { pagesize: 100, status }));
}

/** Sends a message from ann to bob, and finds it in his inbox. */
async function deliver(suite: Suite, { ann, bob }: World) {
  const inbox = await folderOf(bob, 'inbox');
  const subject = title('A message');
  const body = suite.text('Dear Bob');
  expect(await subjectsIn(bob, inbox)).not.toContain(subject);
  await dataOf(ann.v1.post('message/2', { to: bob.id, subject, message: body }));

  const find = async () => {
    const messages = await dataOf(bob.v1.get(inbox, { pagesize: 100 }));
    const listed = messages.find((message: { subject: string }) => message.subject === subject);
    expect(listed).toBeDefined();
    return listed;
  };
  const listed = await (suite.has('instant delivery') ? find() : eventually(find));
  return { inbox, subject, body, listed, address: `${inbox}/${path`${listed.id}`}` };
}

export const messageConformance = suiteOf('message', (suite) => {
  suite.test(
    'has an inbox and a folder of sent messages',
    ['message.folders'],
    async ({ ann, stranger }) => {
      expect(await each('type', ann.v1.get('message'))).toEqual(
        expect.arrayContaining(['inbox', 'send']),
      );
      expectChallenge(await stranger.get('message'));
    },
  );

  suite.test('delivers a message', ['message.send', 'message.get'], async (world) => {
    const { ann, bob } = world;
    const { subject, body, listed, address } = await deliver(suite, world);
    expect(listed).toMatchObject({ messagefrom: ann.id, status: 0, senddate: UTC_TIME });
    expect(await firstOf(bob.v1.get(address))).toMatchObject({
      id: listed.id,
      messagefrom: ann.id,
      messageto: bob.id,
      subject,
      body: suite.echoOf(body),
    });
    expect(await subjectsIn(ann, await folderOf(ann, 'send'))).toContain(subject);
  });

  suite.test(
    'marks a message as read when it is read',
    ['message.send', 'message.get', 'read marks'],
    async (world) => {
      const { bob } = world;
      const { inbox, subject, address } = await deliver(suite, world);
      expect(await subjectsIn(bob, inbox, 0)).toContain(subject);
      expect(await subjectsIn(bob, inbox, 1)).not.toContain(subject);
      await dataOf(bob.v1.get(address));
      expect(await subjectsIn(bob, inbox, 0)).not.toContain(subject);
      expect(await subjectsIn(bob, inbox, 1)).toContain(subject);
    },
  );

  suite.test('cuts a folder into pages', ['message.send', 'message.list'], async (world) => {
    await deliver(suite, world);
    const { inbox } = await deliver(suite, world);
    const ids = (pagesize: number, page: number) =>
      each('id', world.bob.v1.get(inbox, { pagesize, page }));
    expect([...(await ids(1, 0)), ...(await ids(1, 1))]).toEqual(await ids(2, 0));
    expect(await ids(100, 50)).toEqual([]);
  });

  suite.test('has no message under an unknown id', ['message.get'], async ({ ann, unknownId }) => {
    const inbox = await folderOf(ann, 'inbox');
    expect(await codeOf(ann.v1.get(`${inbox}/${path`${unknownId}`}`))).toBe(101);
  });

  suite.test(
    'says why a message is not sent',
    ['message.send'],
    async ({ ann, bob, unknownPerson }) => {
      const send = (changes: Record<string, string>) =>
        codeOf(
          ann.v1.post('message/2', {
            to: bob.id,
            subject: title('A message'),
            message: suite.text('Hello'),
            ...changes,
          }),
        );
      expect(await send({ to: unknownPerson })).toBe(101);
      expect(await send({ subject: '' })).toBe(102);
      expect(await send({ message: '' })).toBe(102);
      expect(await send({ to: ann.id })).toBe(103);
    },
  );
});
