import type { Form } from '../form';
import { isLive, passwordOf } from '../site';

/** What clients of OCS 1.6 get. */
export function peopleChapter(form: Form) {
  const as = (id: string) => form.gateway.v1.as(id, passwordOf(id));
  const profile = { city: 'Stuttgart, Germany', company: 'Example Choir' };
  const bob = { personid: 'bob', firstname: 'Bob Brandt' };

  form.chapter('OCS 1.6', { chapter: '14-v1-modules', users: ['alice', 'bob'] }, () => {
    test("edits and shows one's own profile", async () => {
      expect(await as('bob').post('person/self', { city: profile.city })).toMatchObject({
        code: 100,
      });
      const organisation = 'key=organisation&value=Example+Choir';
      await form.site().behindTheScenes('bob', 'PUT', 'ocs/v2.php/cloud/users/bob', organisation);
      expect((await as('bob').get('person/self')).data).toMatchObject([{ ...bob, ...profile }]);
    });

    test('refuses a field that Nextcloud has no place for', async () => {
      const reply = await as('bob').post('person/self', { latitude: 48.7, longitude: 9.2 });
      expect(reply).toMatchObject({ code: 405, message: expect.stringContaining('latitude') });
    });

    test("shows another's profile, but not to a stranger", async () => {
      expect((await as('alice').get('person/data/bob')).data).toMatchObject([
        { ...bob, ...profile },
      ]);
      expect(await form.gateway.v1.get('person/data/bob')).toMatchObject({ http: 401 });
    });

    if (isLive) {
      test('is not locked out of profiles by many unknown ones', async () => {
        for (let n = 0; n < 14; n++) {
          expect((await as('alice').get(`person/data/nobody${n}`)).code).toBe(101);
        }
        expect((await as('bob').get('person/data/alice')).code).toBe(100);
      });
    }

    if (isLive) {
      test('shows the part of an edit that was made before another was refused', async () => {
        await as('alice').get('person/self');
        const change = {
          company: 'Half Done',

          description: 'x'.repeat(3000),
        };
        expect((await as('alice').post('person/self', change)).code).not.toBe(100);
        expect((await as('alice').get('person/self')).data).toMatchObject([
          { company: 'Half Done' },
        ]);
      });
    }

    test('finds people by name', async () => {
      expect((await as('alice').get('person/data', { name: 'b' })).data).toMatchObject([bob]);
    });

    test('lists activity, and posts a status message', async () => {
      const { data } = await as('alice').get('activity', { pagesize: 1 });
      expect(data).toMatchObject([{ message: expect.stringMatching(/\w/) }]);

      expect((await as('bob').post('activity', { message: 'At rehearsal' })).code).toBe(100);
      expect(await as('bob').post('activity', { message: 'x'.repeat(81) })).toMatchObject({
        message: expect.stringContaining('longer'),
      });
    });
  });
}
