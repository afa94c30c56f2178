import { AWKWARD_TEXT, dataOf, firstOf, idOf } from '../../conformance/suite';
import { type Desktop, JUST_NOW, lostFields } from './desktop';

/** Questions, events and forums. Attica can add only topics. */
export function boardTests(desktop: Desktop) {
  test('reads a question and its answer', async () => {
    const { ann, bob, categoryId } = desktop.community;
    const content = await idOf(ann.v1.post('content/add', { name: 'Puzzle', type: categoryId }));
    const asked = { content, subject: 'How in c++?', message: AWKWARD_TEXT };
    const id = await idOf(bob.v1.post('knowledgebase/data', asked));
    await dataOf(ann.v1.post(`knowledgebase/answer/${id}`, { answer: 'Like this' }));
    await desktop.call('comments.add', { type: 7, id, subject: 'Re', message: 'Thanks' }, 'bob');

    const entry = await desktop.call('knowledgebase.get', { id });
    expect(entry).toMatchObject({
      ...{ id, contentId: Number(content), user: 'bob', name: asked.subject, comments: 1 },
      ...{ description: AWKWARD_TEXT, status: 'answered', answer: 'Like this' },
      changed: JUST_NOW,
    });
    expect(lostFields(await firstOf(ann.v1.get(`knowledgebase/data/${id}`)), entry)).toEqual([]);
    const query = { content, search: 'c++', sort: 'high' };
    expect(await desktop.call('knowledgebase.list', query)).toEqual([entry]);
  });

  test('reads an event, on the days that were written', async () => {
    const { ann } = desktop.community;
    const shown = {
      ...{ name: 'Sprint', description: AWKWARD_TEXT, homepage: 'https://example.org/sprint' },
      ...{ city: 'Köln', country: 'DE', latitude: 50.5, longitude: 6.75 },
    };
    const others = { organizer: 'The club', location: 'Room 007', tel: '+49 0221' };
    const days = { startdate: '2099-01-31T23:30:00-05:00', enddate: '2099-02-03T00:30:00+09:00' };
    const id = await idOf(ann.v1.post('event/add', { ...shown, ...others, ...days, category: 25 }));

    const event = await desktop.call('event.get', { id });
    expect(event).toMatchObject({
      ...{ id, user: 'ann', startDate: '2099-01-31', endDate: '2099-02-03', ...shown },
      attributes: { ...others, category: 'Developer Meeting', changed: JUST_NOW },
    });
    expect(lostFields(await firstOf(ann.v1.get(`event/data/${id}`)), event)).toEqual([]);
    expect(await desktop.call('event.list')).toEqual([event]);
    const query = { country: 'DE', search: 'sprint', sort: 'alpha' };
    expect(await desktop.call('event.list', { ...query, startat: '2099-01-31' })).toEqual([event]);
    expect(await desktop.call('event.list', { ...query, startat: '2099-02-02' })).toEqual([]);
  });

  test('reads the forums, and starts a topic', async () => {
    const { forumId: forum, addForum } = desktop.community;
    const child = await addForum('Themes', forum);
    const last = await addForum('Zoo');
    await desktop.call('forum.addTopic', { forum, subject: 'c++', content: AWKWARD_TEXT }, 'ann');

    expect(await desktop.call('forum.list')).toMatchObject([
      {
        ...{ id: forum, name: 'Help', date: JUST_NOW, topics: 1, childCount: 1 },
        children: [{ id: child, name: 'Themes', date: JUST_NOW, topics: 0 }],
      },
      { id: last, children: [] },
    ]);
    const topics = await desktop.call('forum.topics', { forum, search: 'c++' });
    expect(topics).toEqual([
      {
        ...{ forumId: forum, user: 'ann', subject: 'c++', content: AWKWARD_TEXT, comments: 0 },
        id: expect.stringMatching(/^\d+$/),
        date: JUST_NOW,
      },
    ]);
  });
}
