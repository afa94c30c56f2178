import { codeOf, dataOf, each, twelveTimes } from '../../conformance/suite';
import { surfacesAt } from '../../support/client';
import { eventually } from '../../support/servers';
import { describeCommunities, TEXT, TOPICS } from './community';
import type { User } from './stand-in/forum';
import { Refusal } from './stand-in/request';

const THROTTLED = 200;
/** Longer than any test takes, so that no wait ends by chance. */
const HOUR = 3600;

describeCommunities("Discourse's limits", (start) => {
  test('are far off for a crowd that reads one forum in pages of many sizes', async () => {
    const { site, general, stranger, addTopics } = await start();
    addTopics(general, 40);
    let pagesize = 10;
    await twelveTimes(() =>
      dataOf(stranger.get(TOPICS, { forum: general.id, pagesize: pagesize++ })),
    );
    expect(site.exchanges).toHaveLength(1);
  });

  test('are not spent on a call for each item of a list', async () => {
    const { site, forum, ann, bob, help, as, addTopics } = await start();
    addTopics(help, 20);
    for (let count = 0; count < 20; count++) {
      forum.addTopic(bob, 'Hello', TEXT, { members: [ann, bob] });
    }
    const reader = as(ann, forum.addUserKey(ann));
    for (const path of [TOPICS, 'knowledgebase/data', 'message/0', 'activity']) {
      expect(await dataOf(reader.get(path, { pagesize: 20 }))).toHaveLength(20);
    }
    // The login, the four lists, and for questions also the categories and the solved topics.
    expect(site.exchanges).toHaveLength(7);
  });

  test('on the address give the last good reply or "throttled", and no more calls', async () => {
    const { site, stranger, gateway } = await start({ config: { cache: { ttl: '1ms' } } });
    site.limits.rules.address = [[1, HOUR, 'ip_60_secs_limit']];
    const names = () => each('name', stranger.get('forum/list'));
    expect(await names()).toEqual(['General', 'Help']);

    await eventually(async () => {
      expect(await names()).toEqual(['General', 'Help']);
      expect(site.exchanges.at(-1)?.status).toBe(429);
    });
    expect(await codeOf(stranger.get(TOPICS))).toBe(THROTTLED);
    expect(await names()).toEqual(['General', 'Help']);
    const inCloudForm = await gateway.v2.post('person/check', { login: 'ann', password: 'any' });
    expect(inCloudForm).toMatchObject({ code: 429, http: 429 });
    expect(site.exchanges).toHaveLength(2);
  });

  test('are waited out for as long as Retry-After says', async () => {
    const { site, stranger } = await start();
    site.outage = new Refusal(429, 'Slow down.', { 'retry-after': '2' });
    const askedAt = Date.now();
    expect(await codeOf(stranger.get('forum/list'))).toBe(THROTTLED);

    site.outage = undefined;
    await eventually(() => dataOf(stranger.get('forum/list')));
    expect(Date.now() - askedAt).toBeGreaterThanOrEqual(2000);
    expect(site.exchanges.map(({ status }) => status)).toEqual([429, 200]);
  });

  test("on one user's key leave everyone else free", async () => {
    const { site, forum, ann, bob, as, stranger } = await start();
    site.limits.rules.userKey = [[2, HOUR, 'user_api_key_limiter_60_secs']];
    const [first, second] = [ann, bob].map((user) => as(user, forum.addUserKey(user)));
    await dataOf(first.get('person/self'));

    expect(await codeOf(first.get(TOPICS))).toBe(THROTTLED);
    expect(await codeOf(first.get('activity'))).toBe(THROTTLED);
    expect(site.exchanges.filter(({ status }) => status === 429)).toHaveLength(1);
    await dataOf(second.get(TOPICS));
    await dataOf(stranger.get(TOPICS));
  });

  test('on writing leave that user free to read, and others to write', async () => {
    const { site, ann, bob, general, as } = await start();
    site.limits.rules.topic = [[1, HOUR]];
    const post = (user: User, subject: string) =>
      as(user).post('forum/topic/add', { forum: general.id, subject, content: TEXT });
    await dataOf(post(ann, 'The first topic of Ann'));

    expect(await post(ann, 'The second topic of Ann')).toMatchObject({
      code: THROTTLED,
      message: expect.stringMatching(/Wait 3\d{3} s/),
    });
    await dataOf(as(ann).get(TOPICS));
    await dataOf(post(bob, 'The first topic of Bob'));
  });

  test('on searches, which name no wait, leave lists free', async () => {
    const { site, stranger } = await start();
    site.limits.rules.anonymousSearch = [[1, HOUR]];
    await dataOf(stranger.get(TOPICS, { search: 'one' }));
    expect(await codeOf(stranger.get(TOPICS, { search: 'two' }))).toBe(THROTTLED);
    await dataOf(stranger.get(TOPICS));
  });

  test('on password logins throttle the seventh, but no key and no earlier login', async () => {
    const { site, forum, ann, as } = await start();
    site.limits.rules.login = [[6, HOUR]];
    const users = Array.from({ length: 8 }, (_, index) => forum.addUser(`user${index}`));
    const codes = [];
    for (const user of users) codes.push(await codeOf(as(user).get('person/self')));

    expect(codes).toEqual([...Array(6).fill(100), THROTTLED, THROTTLED]);
    expect(site.callsTo('POST /session.json')).toHaveLength(7);
    await dataOf(as(users[0]).get('message'));
    await dataOf(as(ann, forum.addUserKey(ann)).get('message'));
  });

  test('on admin keys hold back all who are acted for, but no stranger', async () => {
    const { site, gateway, stranger } = await start({
      backend: ({ forum }) => ({ impersonate: { apiKey: forum.allUsersKey, realms: ['office'] } }),
    });
    site.limits.rules.adminKey = [[2, HOUR, 'admin_api_key_rate_limit']];
    const as = (name: string) => surfacesAt(`${gateway.url}/office`).v1.as(name, 'elsewhere');
    await dataOf(as('ann').get('person/self'));

    expect(await codeOf(as('ann').get('activity'))).toBe(THROTTLED);
    expect(await codeOf(as('bob').get('activity'))).toBe(THROTTLED);
    expect(site.exchanges).toHaveLength(3);
    await dataOf(stranger.get(TOPICS));
  });
});
