import type { World } from './fixture';
import { codeOf, dataOf, each, firstOf, idOf, path, suiteOf, title, word } from './suite';

const DAY_MS = 86_400_000;

function dayIn(days: number) {
  return new Date(Date.now() + days * DAY_MS).toISOString().slice(0, 10);
}

function daysAhead(days: number) {
  const day = dayIn(days);
  return { startdate: `${day}T10:00:00+00:00`, enddate: `${day}T12:00:00+00:00` };
}

function addEvent({ ann }: World, details: Record<string, string | number> = {}) {
  return idOf(
    ann.v1.post('event/add', {
      name: title('An event'),
      category: 10,
      ...daysAhead(10),
      ...details,
    }),
  );
}

export const eventConformance = suiteOf('event', (suite) => {
  suite.testStrangers('event.list', () => 'event/data');

  suite.test('lists an event, and reads it', ['event.list', 'event.get'], async (world) => {
    const { reader, unknownId } = world;
    const id = world.eventId ?? (await addEvent(world));
    const { name, startdate } = await firstOf(reader.get(path`event/data/${id}`));
    const query = { search: name, startat: startdate.slice(0, 10) };
    expect(await each('id', reader.get('event/data', query))).toContain(id);
    expect(await codeOf(reader.get(path`event/data/${unknownId}`))).toBe(101);
  });

  suite.test(
    'shows an event as it is added, changed and deleted',
    ['event.add', 'event.edit', 'event.remove'],
    async (world) => {
      const { ann, reader } = world;
      const search = word();
      const listed = () => each('name', reader.get('event/data', { search }));
      const details = {
        description: suite.text('Come along'),
        location: 'Room 007',
        ...daysAhead(11),
      };
      expect(await listed()).toEqual([]);

      const id = await addEvent(world, { name: `Party ${search}`, ...details });
      const event = path`event/data/${id}`;
      expect(await listed()).toEqual([`Party ${search}`]);
      expect(await firstOf(reader.get(event))).toMatchObject(details);

      await dataOf(ann.v1.post(path`event/edit/${id}`, { name: `Sprint ${search}`, category: 25 }));
      expect(await listed()).toEqual([`Sprint ${search}`]);
      expect(await firstOf(reader.get(event))).toMatchObject({
        ...details,
        name: `Sprint ${search}`,
      });

      await dataOf(ann.v1.post(path`event/delete/${id}`));
      expect(await listed()).toEqual([]);
      expect(await codeOf(reader.get(event))).toBe(101);
    },
  );

  suite.test('wants a name and a known category', ['event.add'], async ({ ann }) => {
    expect(await codeOf(ann.v1.post('event/add', { category: 10 }))).toBe(101);
    expect(await codeOf(ann.v1.post('event/add', { name: title('An event'), category: 11 }))).toBe(
      101,
    );
  });

  suite.test(
    'lets nobody else change an event',
    ['event.add', 'event.edit', 'event.remove'],
    async (world) => {
      const { ann, bob } = world;
      const name = title('An event');
      const id = await addEvent(world, { name, ...daysAhead(12) });
      const edit = await bob.v1.post(path`event/edit/${id}`, { name: 'Mine now', category: 10 });
      const removal = await bob.v1.post(path`event/delete/${id}`);
      if (suite.has('shared data')) expect([edit.code, removal.code]).toEqual([102, 101]);
      else expect([edit.code, removal.code]).not.toContain(100);
      expect(await each('name', ann.v1.get(path`event/data/${id}`))).toEqual([name]);
    },
  );

  suite.test(
    'lists the soonest first, from a given day on',
    ['event.add', 'event.list'],
    async (world) => {
      const search = word();
      const later = await addEvent(world, { name: `Alpha ${search}`, ...daysAhead(20) });
      const sooner = await addEvent(world, { name: `Beta ${search}`, ...daysAhead(15) });
      const ids = (query: Record<string, string | number>) =>
        each('id', world.reader.get('event/data', { search, ...query }));
      expect(await ids({})).toEqual([sooner, later]);
      expect(await ids({ pagesize: 1, page: 1 })).toEqual([later]);
      expect(await ids({ startat: dayIn(20) })).toEqual([later]);
      if (suite.has('alphabetical order'))
        expect(await ids({ sortmode: 'alpha' })).toEqual([later, sooner]);
    },
  );

  suite.test(
    'keeps the place, the contacts and the written day',
    ['event.add', 'event details'],
    async (world) => {
      const { ann, reader } = world;
      const details = {
        name: title('An event'),
        startdate: `${dayIn(30)}T23:30:00-05:00`,
        enddate: `${dayIn(32)}T00:30:00+09:00`,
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
      const id = await addEvent(world, { ...details, category: 20 });
      expect(await firstOf(reader.get(path`event/data/${id}`))).toMatchObject({
        ...details,
        category: 'Conference',
        user: ann.id,
      });

      const ids = (filter: Record<string, string>) =>
        each('id', reader.get('event/data', { search: details.name, ...filter }));
      expect(await ids({ country: 'de', type: '20' })).toEqual([id]);
      expect(await ids({ country: 'fr' })).toEqual([]);
      expect(await ids({ type: '10' })).toEqual([]);
    },
  );
});
