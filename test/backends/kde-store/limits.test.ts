import pino from 'pino';
import { Keeper } from '../../../src/adapters/ocs/files/keeper';
import { KeptFiles } from '../../../src/adapters/ocs/files/kept-files';
import { LinkClient } from '../../../src/adapters/ocs/links/link-client';
import { OcsError } from '../../../src/core/errors';
import { scratchDir } from '../../support/scratch';
import { eventually, listen } from '../../support/servers';
import { PICTURE } from '.';
import { forThisTest } from './gateway';

/** A keeper, and a host whose file `/N` has N bytes. */
async function setUp() {
  const host = await forThisTest(
    listen(({ url }, response) => response.end(Buffer.concat([PICTURE], Number(url?.slice(1))))),
  );
  const links = await forThisTest(
    Promise.resolve(new LinkClient({ timeoutMs: 50_000 }, [host.url])),
  );
  const keeper = new Keeper(new KeptFiles(scratchDir(), 2 ** 30), links, pino({ enabled: false }));
  const picture = (bytes: number) => {
    const file = { url: `${host.url}/${bytes}`, name: 'a.png' };
    return keeper.open({ key: String(bytes), name: file.name }, 'picture', () => file);
  };
  return { keeper, picture };
}

test('a picture of 32 MB is kept, and a larger one is left with its host', async () => {
  const { picture } = await setUp();

  expect(await picture(32 * 2 ** 20)).toMatchObject({ kind: 'disk' });
  expect(await picture(32 * 2 ** 20 + 1)).toMatchObject({ kind: 'redirect' });
});

test('past 16 files under way and 1,000 waiting, one is throttled, and no picture', async () => {
  const { keeper, picture } = await setUp();
  let release!: () => void;
  const held = new Promise<void>((resolve) => (release = resolve));
  const locate = jest.fn(() => held.then(() => Promise.reject(new OcsError('notFound', 'Gone.'))));
  const endings: string[] = [];
  const calls = Array.from({ length: 1017 }, (_, n) =>
    keeper
      .open({ key: String(n), name: 'a.zip' }, 'file', locate)
      .catch(({ kind }) => endings.push(kind)),
  );

  await eventually(() => expect(endings).toEqual(['throttled']));
  expect(locate).toHaveBeenCalledTimes(16);
  expect(await picture(PICTURE.length)).toMatchObject({ kind: 'disk' });

  release();
  await Promise.all(calls);
  expect(endings).toEqual(['throttled', ...Array(1016).fill('notFound')]);
});
