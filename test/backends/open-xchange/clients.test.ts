import { attica, probes } from '../../support/probes';
import { describeWith } from '../../support/requirements';
import { type Member, useOffice, WALLPAPERS } from './office';
import { addAppointment } from './stand-in/appointments';
import { addDocument } from './stand-in/drive';
import { addMail } from './stand-in/mail';

describeWith(probes, 'Attica', () => {
  const office = useOffice();
  let ann: Member;
  beforeAll(() => void (ann = office.join({ login_info: 'ann' })));

  async function read(operation: string, keys = {}) {
    const login = { user: ann.login, password: ann.password };
    const reply = await attica(`${office.gateway.url}/providers.xml`, operation, keys, login);
    expect(reply).toMatchObject({ error: null, statusCode: 100 });
    return reply.data;
  }

  test('reads events, each on the day that the user sees', async () => {
    const late = { start: Date.parse('2040-06-01T22:30Z'), end: Date.parse('2040-06-01T23:00Z') };
    const day = { start: Date.parse('2040-07-01'), end: Date.parse('2040-07-02'), isAllDay: true };
    addAppointment(office.server.state, ann.user, { summary: 'Grüße', zone: 'UTC', ...late });
    addAppointment(office.server.state, ann.user, { summary: 'Holiday', ...day });

    const events = await read('event.list', { startat: '2040-01-01' });
    expect(events).toMatchObject([
      { name: 'Grüße', startDate: '2040-06-02', user: 'ann' },
      { name: 'Holiday', startDate: '2040-07-01', endDate: '2040-07-01' },
    ]);
    expect(await read('event.get', { id: events[0].id })).toEqual(events[0]);
  });

  test('reads messages', async () => {
    const { id } = addMail(office.server.state, ann.user, { subject: 'A <b> & \u0007 bell' });
    const [inbox] = await read('message.folders');
    expect(inbox).toMatchObject({ type: 'inbox', messageCount: 1 });
    expect(await read('message.list', { folder: inbox.id })).toMatchObject([
      { id, from: 'stranger@elsewhere.test', subject: expect.stringMatching(/^A <b> & .* bell$/) },
    ]);
    expect(await read('message.get', { folder: inbox.id, id })).toMatchObject({ body: 'Hello' });
  });

  test('reads content, and gets a link that needs no login', async () => {
    const file = { title: 'Dunes', filename: 'dunes.jpg', bytes: Buffer.from('sand') };
    addDocument(office.server.state, ann.user, WALLPAPERS, file);
    expect(await read('content.categories')).toMatchObject([{}, { name: 'Wallpapers' }]);
    const [{ id }] = await read('content.list', { categories: WALLPAPERS });
    expect(await read('content.get', { id })).toMatchObject({
      name: 'Dunes',
      attributes: { downloadname1: 'dunes.jpg', personid: 'ann' },
    });
    const { url } = await read('content.download', { id, item: 1 });
    expect(await (await fetch(url)).text()).toBe('sand');
  });
});
