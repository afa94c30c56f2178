import { Redis } from 'ioredis';
import { randomUUID } from 'node:crypto';
import type { OcsClient } from '../../support/client';
import { describeWith, program } from '../../support/requirements';
import { eventually } from '../../support/servers';
import { type Community, describeCommunities, TEXT, TOPICS } from './community';

const REDIS_URL = process.env.OCS_TEST_REDIS_URL ?? 'redis://127.0.0.1';
const SECRET = 'hushhush';

/** Fills the site with what only ann may see, and gives each address that shows some of it. */
function addSecrets({ site, forum, ann, help }: Community) {
  site.limits.lift();
  const lounge = forum.addCategory(`Lounge ${SECRET}`, { readers: [ann] });
  const topic = forum.addTopic(ann, `Plans ${SECRET}`, SECRET, { category: lounge });
  topic.answer = forum.addPost(topic, ann, SECRET);
  const [post] = topic.posts;
  forum.events.push({ post, name: SECRET, starts: '2099-01-01T10:00:00.000Z' });
  const members = [ann, forum.system];
  const message = forum.addTopic(forum.system, `Plans ${SECRET}`, SECRET, { members });
  forum.addTopic(ann, 'Plans for everyone', TEXT, { category: help });
  Object.assign(ann, { hidesProfile: true, profile: { bio_raw: SECRET } });
  return [
    'forum/list',
    TOPICS,
    `${TOPICS}?forum=${lounge.id}`,
    `${TOPICS}?search=plans`,
    `comments/data/4/${topic.id}/0`,
    `comments/data/8/${post.id}/0`,
    'knowledgebase/data',
    `knowledgebase/data/${topic.id}`,
    'event/data',
    `event/data/${post.id}`,
    'message/0',
    `message/0/${message.id}`,
    'activity',
    'person/data/ann',
  ];
}

function unlessOfOtherType(value: Promise<unknown>) {
  return value.catch(() => '');
}

async function showingSecrets(client: OcsClient, paths: string[]) {
  const showing = [];
  for (const path of paths) if ((await client.get(path)).text.includes(SECRET)) showing.push(path);
  return showing;
}

describeCommunities("Discourse's private categories and messages", (start) => {
  test('show to their reader alone, whoever asked before', async () => {
    const community = await start();
    const { ann, bob, as, stranger } = community;
    const paths = addSecrets(community);
    for (let round = 0; round < 2; round++) {
      expect(await showingSecrets(as(ann), paths)).toEqual(paths);
      expect(await showingSecrets(stranger, paths)).toEqual([]);
      expect(await showingSecrets(as(bob), paths)).toEqual([]);
    }
  });

  test("do not show to the reader's own key that may not read", async () => {
    const community = await start();
    const { forum, ann, as } = community;
    const paths = addSecrets(community);
    expect(await showingSecrets(as(ann), paths)).toEqual(paths);
    const key = forum.addUserKey(ann, ['session_info']);
    expect(await showingSecrets(as(ann, key), paths)).toEqual([]);
  });

  describeWith(program('redis-server'), 'with Redis', () => {
    test('never reach it, and nor do passwords, keys and cookies', async () => {
      const prefix = `ocs-test-${randomUUID()}`;
      const community = await start({ config: { cache: { redis: REDIS_URL, prefix } } });
      const { forum, ann, as, stranger } = community;
      const paths = addSecrets(community);
      const key = forum.addUserKey(ann);
      const client = new Redis(REDIS_URL);
      const stored = async () => {
        const names = await client.keys(`${prefix}*`);
        const values = await Promise.all(
          names.flatMap((name) => [client.get(name), client.hvals(name)]).map(unlessOfOtherType),
        );
        return [...names, ...values.flat()].join('\n');
      };

      try {
        // Shows that Redis is in use, and that what it holds can be seen here.
        let pagesize = 0;
        await eventually(async () => {
          await stranger.get(TOPICS, { pagesize: (pagesize++ % 100) + 1 });
          expect(await stored()).toContain('Plans for everyone');
        });
        expect(await showingSecrets(as(ann), paths)).toEqual(paths);
        expect(await showingSecrets(as(ann, key), paths)).toEqual(paths);
        expect(await showingSecrets(stranger, paths)).toEqual([]);

        const everything = await stored();
        for (const secret of [SECRET, ann.password, key, ...forum.sessions.keys()]) {
          expect(everything).not.toContain(secret);
        }
      } finally {
        const names = await client.keys(`${prefix}*`);
        if (names.length > 0) await client.del(names);
        client.disconnect();
      }
    });
  });
});
