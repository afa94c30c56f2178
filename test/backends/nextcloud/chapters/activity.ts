import type { Form } from '../form';

const scene = {
  chapter: '08-activity',
  users: ['alice'],
  files: { '/Drop/': '', '/Drop/new.txt': 'new\n' },
};

export function activityChapter(form: Form) {
  const alice = form.as('alice');

  form.chapter('activity', scene, () => {
    test('is listed newest first', async () => {
      await form.site().behindTheScenes('alice', 'DELETE', 'remote.php/webdav/Drop/new.txt');
      await alice.gets('GET cloud/activity', { count: 1 }, [
        {
          id: expect.anything(),
          subject: 'You deleted Drop/new.txt',
          file: '/Drop/new.txt',
          link: expect.stringContaining('/apps/files/'),
          date: expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\+00:00$/),
        },
      ]);
    });

    test('comes in pages that end and repeat nothing', async () => {
      const idsOf = async (query = {}) =>
        form.listOf(await alice.gets('GET cloud/activity', query)).map(({ id }) => Number(id));
      const all = await idsOf();
      expect(all.length).toBeGreaterThan(1);
      expect(all).toEqual([...new Set(all)].sort((a, b) => b - a));

      for (let start = 0; start <= all.length; start++) {
        expect(await idsOf({ start, count: 1 })).toEqual(all.slice(start, start + 1));
      }
      expect(await idsOf({ start: 999 })).toEqual([]);
    });
  });
}
