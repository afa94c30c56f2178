import type { Item, ItemDetails } from '../../../src/adapters/local/content/item';
import { dated } from '../../../src/adapters/local/content/release';

const stored = (hash: string) => ({ hash, size: 1, md5: '', name: 'a.zip' });
const newBytes = { files: [{ position: 1, stored: stored('new') }] };

function changedAfter(changed: string, downloads: number, changes: Partial<ItemDetails>) {
  const files = [{ position: 1, stored: stored('old') }];
  const details = { name: 'A', version: '1.10', created: changed, changed, files, previews: [] };
  const item: Item = { id: 1, categoryId: '1', ownerId: null, downloads, details };
  return dated(item, { ...details, ...changes }).changed;
}

describe("an item's date of change", () => {
  const [earlier, today] = ['2026-01-31T23:30:00-05:00', '2026-03-10T08:00:00+00:00'];
  const now = '2026-03-10T12:00:00+00:00';

  beforeAll(() => void jest.spyOn(Date, 'now').mockReturnValue(Date.parse(now)));
  afterAll(() => jest.restoreAllMocks());

  test('stays as written when nothing that is installed changes', () => {
    expect(changedAfter(earlier, 5, { description: 'Reworded' })).toBe(earlier);
  });

  test('moves with the version or the files', () => {
    expect(changedAfter(earlier, 5, { version: '1.1' })).toBe(now);
    expect(changedAfter(earlier, 5, newBytes)).toBe(now);
  });

  test("moves to the next day only if someone has today's earlier bytes", () => {
    expect(changedAfter(today, 0, newBytes)).toBe(now);
    expect(changedAfter(today, 1, { ...newBytes, version: '2' })).toBe(now);
    expect(changedAfter(today, 1, newBytes)).toBe('2026-03-11T00:00:00+00:00');
  });
});
