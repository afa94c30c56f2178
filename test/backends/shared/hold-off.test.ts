import { HoldOff } from '../../../src/adapters/shared/hold-off';

beforeEach(() => void jest.useFakeTimers());
afterEach(() => void jest.useRealTimers());

test('a scope waits for as long as the backend asked, and no other scope does', () => {
  const holdOff = new HoldOff();
  const error = holdOff.begin('user/anna', 30_000);
  expect(error).toMatchObject({ kind: 'throttled', retryAfterMs: 30_000 });

  jest.advanceTimersByTime(29_000);
  expect(() => holdOff.check('address', 'user/anna')).toThrow('Wait 1 s.');
  expect(() => holdOff.check('address', 'user/ben')).not.toThrow();

  jest.advanceTimersByTime(1000);
  expect(() => holdOff.check('address', 'user/anna')).not.toThrow();
});

test('a shorter wait does not end a longer one', () => {
  const holdOff = new HoldOff();
  holdOff.begin('address', 60_000);
  holdOff.begin('address', 2000);
  expect(() => holdOff.check('address')).toThrow('Wait 60 s.');
});

test.each([
  [undefined, 10_000],
  [0, 1000],
  [1e15, 86_400_000],
])('a wait of %s ms is taken as %d ms', (asked, taken) => {
  expect(new HoldOff().begin('address', asked).retryAfterMs).toBe(taken);
});
