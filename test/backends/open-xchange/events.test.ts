import { codeOf, dataOf, each, firstOf, idOf } from '../../conformance/suite';
import { startGateway } from '../../support/gateway';
import { configFor, type Member, memberAt, useOffice } from './office';
import { addAppointment, type Appointment } from './stand-in/appointments';

// In 2040 Berlin's clocks change on 25 March and 28 October, and New York's on 11 March.
const HOUR_MS = 3_600_000;
const at = Date.parse;

describe.each([
  ['chronos', 'chronos', 'auto'],
  ['calendar', 'chronos', 'calendar'],
  ['calendar', 'calendar', 'auto'],
] as const)('the %s module of a server in the %s form', (module, form, calendar) => {
  const office = useOffice(form, { calendar });

  function plan({ user }: Member, start: string, details: Partial<Appointment> = {}) {
    const times = { start: at(start), end: at(start) + HOUR_MS, zone: user.timezone };
    return addAppointment(office.server.state, user, { summary: 'Planned', ...times, ...details });
  }

  function storedFor({ user }: Member) {
    return office.server.state.appointments.filter(({ owner }) => owner === user);
  }

  function list({ v1 }: Member, query = {}) {
    return v1.get('event/data', { startat: '2040-01-01', ...query });
  }

  function add({ v1 }: Member, details: object) {
    return idOf(v1.post('event/add', { name: 'Added', category: 10, ...details }));
  }

  function edit({ v1 }: Member, id: string, details = {}) {
    return v1.post(`event/edit/${id}`, { name: 'Edited', category: 10, ...details });
  }

  async function anEvent(details: Partial<Appointment> = {}) {
    const ann = office.join();
    const stored = plan(ann, '2040-06-01T10:00Z', details);
    return { ann, stored, id: (await each('id', list(ann)))[0] };
  }

  describe('times', () => {
    test.each([
      ['Europe/Berlin', '2040-01-15T09:00:00Z', '2040-01-15T10:00:00+01:00'],
      ['Europe/Berlin', '2040-07-15T23:30:00-05:00', '2040-07-16T06:30:00+02:00'],
      ['Europe/Berlin', '2040-03-25T00:30:00Z', '2040-03-25T01:30:00+01:00'],
      ['Europe/Berlin', '2040-03-25T01:00:00Z', '2040-03-25T03:00:00+02:00'],
      ['Europe/Berlin', '2040-10-28T00:30:00Z', '2040-10-28T02:30:00+02:00'],
      ['America/New_York', '2040-03-11T06:30:00Z', '2040-03-11T01:30:00-05:00'],
      ['Asia/Kathmandu', '2040-01-15T20:00:00Z', '2040-01-16T01:45:00+05:45'],
      ['Asia/Tokyo', '2040-01-15T20:00:00Z', '2040-01-16T05:00:00+09:00'],
      ['Australia/Lord_Howe', '2040-01-15T00:00:00Z', '2040-01-15T11:00:00+11:00'],
      ['UTC', '2040-07-15T12:00:00+14:00', '2040-07-14T22:00:00+00:00'],
    ])(
      'in %s, %s is stored as that instant and shown as %s',
      async (timezone, startdate, shown) => {
        const ann = office.join({ timezone });
        const [start, end] = [at(startdate), at(startdate) + 3 * HOUR_MS];
        const id = await add(ann, { startdate, enddate: new Date(end).toISOString() });
        expect(storedFor(ann)).toMatchObject([{ start, end }]);
        expect(office.server.count(`${module} new`)).toBe(1);

        for (const reply of [ann.v1.get(`event/data/${id}`), list(ann)]) {
          const event = await firstOf(reply);
          expect([event.startdate, at(event.enddate)]).toEqual([shown, end]);
          expect(Math.abs(at(event.changed) - storedFor(ann)[0].stamp)).toBeLessThan(1000);
        }
      },
    );

    const inRepeatedHour = { startdate: '2040-10-28T02:30:00+01:00' };

    if (form === 'chronos') {
      test('the second half of a repeated hour is told from the first', async () => {
        const ann = office.join();
        const id = await add(ann, inRepeatedHour);
        expect(storedFor(ann)).toMatchObject([{ start: at('2040-10-28T01:30Z') }]);
        expect(await firstOf(ann.v1.get(`event/data/${id}`))).toMatchObject(inRepeatedHour);
      });
    } else {
      test('the second half of a repeated hour is refused, as the server cannot hold it', async () => {
        const { ann, id, stored } = await anEvent();
        const reply = await edit(ann, id, { ...inRepeatedHour, enddate: '2040-10-29T10:00:00Z' });
        expect(reply).toMatchObject({ code: 400, message: expect.stringContaining('twice') });
        expect(stored.start).toBe(at('2040-06-01T10:00Z'));
      });

      test("that leaves nothing behind when it is a gateway's first event", async () => {
        const gateway = await startGateway(configFor(office.server.url));
        const ann = memberAt(gateway, office.join().user);
        const reply = await ann.v1.post('event/add', {
          name: 'A',
          category: 10,
          ...inRepeatedHour,
        });
        await gateway.close();
        expect([reply.code, storedFor(ann)]).toEqual([400, []]);
      });
    }

    test("a weekly series keeps its zone's clock time, whatever the reader's zone does", async () => {
      const ann = office.join();
      plan(ann, '2040-03-05T09:00-05:00', { zone: 'America/New_York', weeks: 4 });
      expect(await each('startdate', list(ann))).toEqual([
        '2040-03-05T15:00:00+01:00',
        '2040-03-12T14:00:00+01:00',
        '2040-03-19T14:00:00+01:00',
        '2040-03-26T15:00:00+02:00',
      ]);
    });

    test.each([
      ['Europe/Berlin', '+01:00', '+02:00'],
      ['Pacific/Honolulu', '-10:00', '-10:00'],
    ])('a whole day stays on its date in %s', async (timezone, morning, evening) => {
      const ann = office.join({ timezone });
      const day = {
        startdate: `2040-03-25T00:00:00${morning}`,
        enddate: `2040-03-25T23:59:59${evening}`,
      };
      await add(ann, day);
      const stored = { isAllDay: true, start: at('2040-03-25'), end: at('2040-03-26') };
      expect(storedFor(ann)).toMatchObject([stored]);
      expect(await dataOf(list(ann, { startat: '2040-03-25' }))).toMatchObject([day]);
      expect(await dataOf(list(ann, { startat: '2040-03-26' }))).toEqual([]);
    });

    test('an edit without dates moves nothing', async () => {
      const times = { start: at('2040-10-28T01:30Z'), end: at('2040-10-28T05:00Z') };
      const { ann, id, stored } = await anEvent({ ...times, zone: 'UTC' });
      await dataOf(edit(ann, id));
      expect(stored).toMatchObject({ ...times, zone: 'UTC', summary: 'Edited' });
    });
  });

  describe('writing', () => {
    test.each(['update', 'delete'])('an %s that meets a newer change fails', async (action) => {
      const { ann, id, stored } = await anEvent();
      office.server.on(`${module} ${action}`, {
        before: () =>
          Object.assign(stored, { summary: 'Newer', stamp: office.server.state.nextStamp() }),
      });
      const reply = await (action === 'update' ? edit(ann, id) : ann.v1.post(`event/delete/${id}`));
      expect(reply).toMatchObject({ code: 409, message: expect.stringContaining('just changed') });
      expect(storedFor(ann)).toMatchObject([{ summary: 'Newer' }]);
    });

    test('an edit that clashes with a booked room fails', async () => {
      const { ann, id, stored } = await anEvent({ roomTakenFrom: at('2040-06-01T12:00Z') });
      expect(await codeOf(edit(ann, id, { enddate: '2040-06-01T13:00:00Z' }))).toBe(409);
      expect(stored.summary).toBe('Planned');
    });

    test('sends no mail', async () => {
      const { ann, id } = await anEvent({ guests: [office.join().user] });
      await dataOf(edit(ann, id, { enddate: '2040-06-01T13:00:00Z' }));
      const added = await add(ann, { startdate: '2040-06-01T10:30:00Z' });
      await dataOf(ann.v1.post(`event/delete/${added}`));

      // The older module cannot delete without telling the guests.
      const outcome = module === 'chronos' ? [100, 0] : [101, 1];
      const code = await codeOf(ann.v1.post(`event/delete/${id}`));
      expect([code, storedFor(ann).length]).toEqual(outcome);
      expect(office.server.state.outbox).toEqual([]);
    });

    test('changes or deletes one occurrence, and leaves the series', async () => {
      const { ann } = await anEvent({ weeks: 3 });
      const [first, second, third] = await each('id', list(ann));
      await dataOf(edit(ann, second, { enddate: '2040-06-08T13:00:00Z' }));
      await dataOf(ann.v1.post(`event/delete/${third}`));
      expect(await dataOf(list(ann))).toMatchObject([
        { id: first, name: 'Planned' },
        { id: second, name: 'Edited', enddate: '2040-06-08T15:00:00+02:00' },
      ]);
      expect(await codeOf(ann.v1.get(`event/data/${third}`))).toBe(101);
    });

    test("keeps the place, the contacts and the user's own categories", async () => {
      const { ann, id, stored } = await anEvent({ categories: ['Private'], description: 'Come' });
      const details = {
        organizer: 'The club',
        city: 'Köln',
        country: 'DE',
        latitude: 50.94,
        longitude: -6.96,
        homepage: 'https://example.org/party',
        tel: '+49 0221 007',
        fax: '0221',
        email: 'party@example.org',
      };
      await dataOf(edit(ann, id, details));
      await dataOf(edit(ann, id, { category: 20 }));
      expect(await dataOf(list(ann, { country: 'de', type: 20 }))).toMatchObject([
        { ...details, description: 'Come', category: 'Conference', user: ann.id },
      ]);
      expect(await dataOf(list(ann, { country: 'fr' }))).toEqual([]);
      expect(await dataOf(list(ann, { type: 10 }))).toEqual([]);
      expect(stored.categories).toEqual(['Private', 'Conference']);
    });
  });

  if (module === 'chronos') {
    test('an id from the other module is not found', async () => {
      expect(await codeOf(office.join().v1.get('event/data/MzE.MTA0'))).toBe(101);
    });
  }

  test('a calendar of more events than the server lists at once loses none', async () => {
    const ann = office.join();
    const names = Array.from({ length: 1100 }, (_, index) => {
      const start = new Date(at('2040-01-02') + index * 5 * HOUR_MS).toISOString();
      return plan(ann, start, { summary: `Event ${index}` }).summary;
    });
    const listed = [];
    for (let page = 0; page < 12; page++) {
      listed.push(...(await each('name', list(ann, { page, pagesize: 100 }))));
    }
    expect(listed).toEqual(names);
  });
});
