import { codeOf, dataOf, each, firstOf } from '../../conformance/suite';
import { useOffice } from './office';
import { addMail, ANSWERED, INBOX, SEEN } from './stand-in/mail';
import { Fault } from './stand-in/protocol';

const office = useOffice();

beforeEach(() => void office.server.state.outbox.splice(0));

test("lists the user's own folders too, and reads them", async () => {
  const { user, v1 } = office.join();
  addMail(office.server.state, user, { folder_id: `${INBOX}/Büro & Co`, subject: 'Filed' });
  const folders = await dataOf(v1.get('message'));
  expect(folders).toMatchObject([
    { id: 0, type: 'inbox', messagecount: 0 },
    { id: 1, type: 'send' },
    { id: 2, type: 'trash' },
    { name: 'Büro & Co', messagecount: 1 },
  ]);
  expect(await each('subject', v1.get(`message/${folders[3].id}`))).toEqual(['Filed']);
  expect(await codeOf(v1.get('message/77'))).not.toBe(100);
});

test("shows a stranger's web page of a mail as text, at its true time", async () => {
  const { user, v1 } = office.join({ timezone: 'Asia/Tokyo' });
  const { id } = addMail(office.server.state, user, {
    received_date: Date.parse('2026-07-01T12:00Z'),
    attachments: [
      { content_type: 'text/html', content: '<p>Fish &amp; <b>chips</b></p>', disp: 'inline' },
      { content_type: 'text/plain', content: 'An attached file', disp: 'attachment' },
    ],
  });
  expect(await firstOf(v1.get(`message/0/${id}`))).toMatchObject({
    messagefrom: 'stranger@elsewhere.test',
    senddate: '2026-07-01T12:00:00+00:00',
    body: 'Fish & chips',
  });
});

test('finds answered mail far back in a large folder', async () => {
  const { user, v1 } = office.join();
  addMail(office.server.state, user, { subject: 'Answered', flags: SEEN | ANSWERED });
  for (let count = 0; count < 1200; count++) addMail(office.server.state, user, { flags: SEEN });
  expect(await each('subject', v1.get('message/0', { status: 2 }))).toEqual(['Answered']);
  expect((await v1.get('message/0')).total).toBe(1201);
});

test('mails only users of the server, and one at a time', async () => {
  const [ann, bob] = [office.join(), office.join()];
  const send = (to: string, subject = 'Grüße 🎉') =>
    codeOf(ann.v1.post('message/2', { to, subject, message: 'Hello' }));
  expect(await send('stranger@elsewhere.test')).toBe(101);
  expect(await send(`${bob.id}, stranger@elsewhere.test`)).toBe(101);
  expect(await send(bob.id)).toBe(100);
  expect(await send(bob.id, 'Hi\r\nBcc: stranger@elsewhere.test')).toBe(100);
  expect(office.server.state.outbox).toEqual([
    { to: bob.user.email1, subject: 'Grüße 🎉' },
    { to: bob.user.email1, subject: 'Hi Bcc: stranger@elsewhere.test' },
  ]);
});

test.each([
  ['MSG-0042', 'CAPACITY'],
  ['MSG-0043', 'WARNING'],
] as const)('a mail that went out without a copy (%s) counts as sent', async (code, category) => {
  const [ann, bob] = [office.join(), office.join()];
  office.server.on('mail new', { fault: new Fault(code, category) });
  const message = { to: bob.id, subject: 'Hi', message: 'Hello' };
  expect(await codeOf(ann.v1.post('message/2', message))).toBe(100);
});

test('a mail whose fate is unknown is not sent again', async () => {
  const [ann, bob] = [office.join(), office.join()];
  office.server.on('mail new', { page: 502 });
  const message = { to: bob.id, subject: 'Hi', message: 'Hello' };
  expect(await codeOf(ann.v1.post('message/2', message))).toBe(503);
  expect(office.server.count('mail new')).toBe(1);
});
