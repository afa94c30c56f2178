import { readFileSync } from 'node:fs';
import { dataOf, each } from '../../conformance/suite';
import { describeWith, reference, referencePath } from '../../support/requirements';
import { type Both, type Member, startBoth } from './setup';
import { clockTime, now } from './stand-in/accounts';

let both: Both;
beforeAll(async () => {
  both = await startBoth();
  // Each test brings new users, more than may log in within a minute.
  both.site.limits.address = Infinity;
});
afterAll(() => both.close());
afterEach(() => both.site.replies.clear());

const feedOf = ({ v1 }: Member) => each('message', v1.get('activity', { pagesize: 100 }));

async function walk({ v1 }: Member, pagesize: number) {
  const messages: string[] = [];
  const totals = new Set<number>();
  for (let page = 0; ; page++) {
    const reply = await v1.get('activity', { page, pagesize });
    expect(reply.code).toBe(100);
    if (reply.data.length === 0) return { messages, totals: [...totals] };
    messages.push(...reply.data.map(({ message }: { message: string }) => message));
    totals.add(reply.total);
  }
}

describe('an activity', () => {
  test.each(['007', '1.50', '+1', '20201231T10:00:00', '99999999999999999999', 'Grüße 日本'])(
    'keeps the spelling of %s',
    async (text) => {
      const [ann, bob] = [both.join(), both.join()];
      bob.watches.set(ann, '#000000');
      ann.write({ subject: text, event: text });
      expect(await feedOf(ann)).toEqual([`${text}: ${text}`]);
      expect(await dataOf(bob.v2.get('cloud/activity'))).toMatchObject([
        { subject: text, message: text },
      ]);
    },
  );

  test("shows an entry's text, and none of its markup", async () => {
    const ann = both.join();
    const event = 'Met <user name="bob"> &amp; <b>Co</b> <3\n\n  a < b<script>alert(1)</script>';
    ann.write({ subject: '<i>Today</i>', event });
    expect(await feedOf(ann)).toEqual(['Today: Met bob & Co <3\n\n  a < b']);
  });

  test('is posted as text', async () => {
    const ann = both.join();
    const message = '!markdown <poll> & *two*\nlines';
    const [{ id }] = await dataOf(ann.v1.post('activity', { message }));
    expect(ann.entries).toMatchObject([{ event: '&#33;markdown &lt;poll&gt; &amp; *two*\nlines' }]);
    expect(await dataOf(ann.v1.get('activity'))).toMatchObject([{ id, message }]);
  });

  test('has the time of its posting, and a link', async () => {
    const [ann, bob] = [both.join(), both.join()];
    bob.watches.set(ann, '#000000');
    const logtime = now() - 100;
    ann.write({ logtime, eventtime: '2001-02-03 04:05:00' });
    const timestamp = `${clockTime(logtime).replace(' ', 'T')}+00:00`;
    expect(await dataOf(ann.v1.get('activity'))).toMatchObject([
      { timestamp, link: `https://${ann.name.replace('_', '-')}.example.org/293.html` },
    ]);
    expect(await dataOf(bob.v1.get('activity'))).toMatchObject([
      { timestamp, personid: ann.name, link: `${both.site.url}/~${ann.name}/293.html` },
    ]);
  });
});

test('locked entries reach only those who have access, whoever asked first', async () => {
  const [ann, friend, reader] = [both.join(), both.join(), both.join()];
  ann.trusts.add(friend);
  for (const other of [friend, reader]) other.watches.set(ann, '#000000');
  for (const [age, security] of (['public', 'usemask', 'private'] as const).entries()) {
    ann.write({ event: security, security, logtime: now() - age * 60 });
  }
  for (let round = 0; round < 2; round++) {
    expect(await feedOf(ann)).toEqual(['public', 'usemask', 'private']);
    expect(await feedOf(friend)).toEqual(['public', 'usemask']);
    expect(await feedOf(reader)).toEqual(['public']);
    expect((await both.gateway.v1.get('activity')).http).toBe(401);
  }
});

describe('the feed', () => {
  test("joins the whole reading page and one's own entries, each once and newest first", async () => {
    const [ann, bob] = [both.join(), both.join()];
    ann.watches.set(bob, '#000000');
    const start = now() - 86_400;
    const written = Array.from({ length: 260 }, (_, index) => {
      const author = index % 2 ? ann : bob;
      return author.write({ event: `No. ${index}`, logtime: start + index * 60 }).event;
    });
    expect(await walk(ann, 7)).toEqual({ messages: written.reverse(), totals: [260] });
    expect(both.site.callsBy(ann).length).toBeLessThan(12);
  });

  test('lists an entry once for someone who subscribes to their own journal', async () => {
    const ann = both.join();
    ann.watches.set(ann, '#000000');
    ann.write({ event: 'Once' });
    expect(await feedOf(ann)).toEqual(['Once']);
  });

  test.each([[49, 2, 30], [50], [10, 51, 10], [10, 199, 10], [120, 430, 120]].map((g) => [g]))(
    'loses none of the entries that share a time: %j',
    async (groups) => {
      const ann = both.join();
      const written = groups.flatMap((size, minute) =>
        Array.from({ length: size }, () => ann.write({ logtime: 1_600_000_020 + minute * 60 })),
      );
      const expected = written.map(({ event }) => event).reverse();
      for (let round = 0; round < 3; round++) {
        expect((await walk(ann, 100)).messages).toEqual(expected);
        // Ends what the gateway has cached.
        await both.join().v1.post('activity', { message: 'Elsewhere' });
      }
      expect(both.site.callsBy(ann).filter(({ fault }) => fault)).toEqual([]);
    },
  );

  test('has steady pages where entries are dated in the past or the future', async () => {
    const ann = both.join();
    ann.write({ event: 'Pinned', eventtime: '2037-01-01 00:00:00', logtime: 1_500_000_000 });
    for (let day = 0; day < 120; day++) ann.write({ logtime: 1_600_000_000 + day * 86_400 });
    ann.write({ event: 'Backdated', eventtime: '1999-01-01 00:00:00' });
    ann.write({ event: 'Newest' });
    const { messages } = await walk(ann, 30);
    expect(messages[0]).toBe('Newest');
    expect(messages.sort()).toEqual(ann.entries.map(({ event }) => event).sort());
  });
});

describeWith(reference, 'a recorded reading page', () => {
  test('becomes activities', async () => {
    const recorded = readFileSync(referencePath('backends/dreamwidth/recorded/getreadpage.xml'));
    both.site.replies.set('getreadpage', recorded);
    expect((await feedOf(both.join())).slice(0, 2)).toEqual([
      '007: 12345',
      'Grüße 日本: Zwei Zeilen: 100% a+b fett\nzweite Zeile ☃',
    ]);
  });
});
