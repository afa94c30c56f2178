import { OcsClient } from '../../../support/client';
import { type Form, UNAUTHORISED } from '../form';
import { from } from '../gateway';

export function loginsChapter(form: Form) {
  const alice = { id: 'alice' };
  const scene = { chapter: '02-authentication', users: ['alice', 'bob', 'carol'] };

  form.chapter('logins', scene, () => {
    test('take a password with any name for the user', async () => {
      for (const login of ['alice', 'ALICE', 'alice@cloud.example']) {
        await form.as(login, 'alice-pass-0001').gets('GET cloud/user', {}, alice);
      }
    });

    test('take an app password as Basic and as Bearer', async () => {
      const straight = new OcsClient(`${form.site().url}/ocs/v2.php/`, {
        'ocs-apirequest': 'true',
      });
      const made = await straight.as('alice', 'alice-pass-0001').get('core/getapppassword');
      const secret = made.data.apppassword;

      await form.as('alice', secret).gets('GET cloud/user', {}, alice);
      const bearer = form.gateway.v2.with({ authorization: `Bearer ${secret}` });
      expect((await bearer.get('cloud/user')).data).toMatchObject(alice);
      const checked = await form.gateway.v1.post('person/check', {
        login: 'alice',
        password: secret,
      });
      expect(checked).toMatchObject({ code: 100, data: [{ personid: 'alice' }] });
    });

    test('never answer one user as another', async () => {
      for (const id of ['alice', 'alice', 'bob', 'carol', 'bob']) {
        await form.as(id).gets('GET cloud/user', {}, { id });
      }
    });

    test('are refused when wrong or empty, although a good reply is cached', async () => {
      for (const route of ['GET cloud/user', 'GET cloud/capabilities']) {
        await form.as('alice').gets(route);
        await form.as('alice', 'wrong').isRefused(route, {}, UNAUTHORISED);
        await form.as('alice', '').isRefused(route, {}, UNAUTHORISED);
      }
      await form.as().isRefused('GET cloud/user', {}, UNAUTHORISED);
    });

    test('that fail by the dozen do not lock the gateway out', async () => {
      const codes = [];
      for (let n = 1; n <= 24; n++) {
        const caller = form.gateway.v2.with(from(n)).as('carol', `guess ${n}`);
        codes.push((await caller.get('cloud/user')).code);
      }
      expect(codes).toEqual([...Array(7).fill(997), ...Array(17).fill(429)]);

      await form.as('bob').gets('GET cloud/activity');
      // A right password clears that user's failures, and leaves the server as it was found.
      for (const id of ['carol', 'alice']) {
        await form.site().behindTheScenes(id, 'GET', 'ocs/v2.php/cloud/user');
      }
    });
  });
}
