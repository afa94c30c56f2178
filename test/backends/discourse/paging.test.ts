import { dataOf, each } from '../../conformance/suite';
import type { OcsClient } from '../../support/client';
import { type Community, describeCommunities, TEXT, TOPICS } from './community';

const PAGE_SIZES = [7, 30, 100];

type Query = Record<string, string | number>;

/** Reads up to the first empty page. */
async function readPages(client: OcsClient, path: string, query: Query) {
  const ids: string[] = [];
  for (let page = 0; ; page++) {
    const items = await dataOf(client.get(path, { ...query, page }));
    if (items.length === 0) return ids;
    expect(items.length).toBeLessThanOrEqual(Number(query.pagesize));
    for (const item of items) ids.push(String(item.comment?.id ?? item.id ?? item.personid));
  }
}

describeCommunities("OCS pages, cut from Discourse's", (start) => {
  let community: Community;

  beforeAll(async () => {
    community = await start();
    community.site.limits.lift();
  });

  async function expectPages(client: OcsClient, path: string, query: Query, ids: unknown[]) {
    for (const pagesize of PAGE_SIZES) {
      expect(await readPages(client, path, { ...query, pagesize })).toEqual(ids.map(String));
    }
  }

  test('hold each topic once, whatever is pinned or answered, for one call a page', async () => {
    const { site, forum, bob, stranger, addTopics } = community;
    const category = forum.addCategory('Sixty');
    const ids = addTopics(category, 59);
    forum.addPost(forum.topics.at(-40)!, bob, TEXT);
    addTopics(forum.addCategory('Below', { parent: category }), 2);

    await expectPages(stranger, TOPICS, { forum: category.id }, [...ids, category.about?.id]);
    const pages = site
      .callsTo('GET /latest.json')
      .filter(({ query }) => query.get('category') === String(category.id))
      .map(({ query }) => query.get('page'));
    expect(pages).toEqual([...new Set(pages)]);
  });

  test('merge the topics of several forums by date', async () => {
    const { forum, stranger, addTopics } = community;
    const [one, other] = [forum.addCategory('One'), forum.addCategory('Other')];
    const ids = [one, other, one, other].map((category) => addTopics(category, 17)).reverse();
    const query = { forum: one.id, 'forum[]': other.id };
    await expectPages(stranger, TOPICS, query, [...ids.flat(), other.about?.id, one.about?.id]);
  });

  test('hold each hit of a search, and end after the tenth page of hits', async () => {
    const { general, stranger, addTopics } = community;
    await expectPages(stranger, TOPICS, { search: 'okapis' }, addTopics(general, 103, 'okapis'));

    const ids = addTopics(general, 510, 'zebras');
    const query = { search: 'zebras', pagesize: 100 };
    expect(await readPages(stranger, TOPICS, query)).toEqual(ids.slice(0, 500));
  });

  test('hold each reply of a long topic, with no call for each', async () => {
    const { site, forum, ann, bob, general, stranger } = community;
    const topic = forum.addTopic(ann, 'A long discussion', TEXT, { category: general });
    const ids = Array.from({ length: 290 }, () => forum.addPost(topic, bob, TEXT).id);
    const callsBefore = site.exchanges.length;
    await expectPages(stranger, `comments/data/4/${topic.id}/0`, {}, ids);
    expect(site.exchanges.length - callsBefore).toBe(3);
  });

  test('hold each message', async () => {
    const { forum, ann, bob, as } = community;
    const members = [ann, bob];
    const ids = Array.from({ length: 65 }, () => forum.addTopic(bob, 'Hi', TEXT, { members }).id);
    await expectPages(as(ann), 'message/0', {}, ids.reverse());
    await expectPages(as(ann), 'message/0', { status: 0 }, ids);
  });

  test('hold each person once, though Discourse lists the reader twice', async () => {
    const { forum, as, stranger } = community;
    const people = Array.from({ length: 70 }, (_, index) => forum.addUser(`person${index}`));
    const ids = ['ann', 'bob', ...people.map(({ username }) => username)];
    for (const reader of [stranger, as(people[20]), as(people[60])]) {
      await expectPages(reader, 'person/data', {}, ids);
    }
  });

  test('hold each activity once, though Discourse repeats one on each page', async () => {
    const { forum, ann, general, as, addTopics } = await start();
    addTopics(general, 120);
    await expectPages(as(ann), 'activity', {}, forum.posts.map(({ id }) => id).reverse());
  });

  test('hold each forum of a site that loads them lazily', async () => {
    const { site, forum, general, help, stranger } = await start();
    site.settings.lazyCategories = true;
    const child = forum.addCategory('Child', { parent: general });
    const later = Array.from({ length: 43 }, (_, index) => forum.addCategory(`Later ${index}`));
    const ids = [general, help, ...later].map(({ id }) => id);

    await expectPages(stranger, 'forum/list', {}, ids);
    const [first] = await dataOf(stranger.get('forum/list'));
    expect(first.children).toMatchObject([{ name: child.name }]);
  });

  test('are merged from up to 20 forums, and refused past that', async () => {
    const { forum, stranger } = community;
    const ids = Array.from({ length: 21 }, (_, n) => forum.addCategory(`Merged ${n}`).id);
    const list = (count: number) =>
      stranger.get(`${TOPICS}?pagesize=100&forum[]=${ids.slice(0, count).join('&forum[]=')}`);

    expect(await dataOf(list(20))).toHaveLength(20);
    expect((await list(21)).message).toContain('at most 20 forums');
  });

  test('are sorted by title for up to 300 topics, and refused past that', async () => {
    const { forum, stranger, addTopics } = community;
    const [fits, tooMany] = [forum.addCategory('Fits'), forum.addCategory('Too many')];
    addTopics(fits, 299);
    addTopics(tooMany, 300);
    const sorted = (id: number) =>
      stranger.get(TOPICS, { forum: id, sortmode: 'alpha', pagesize: 2 });

    expect(await each('subject', sorted(fits.id))).toEqual([
      'About the Fits category',
      'Topic 0 of Fits, about things',
    ]);
    expect(await sorted(tooMany.id)).toMatchObject({
      code: 413,
      message: expect.stringContaining('at most 300 topics'),
    });
  });
});
