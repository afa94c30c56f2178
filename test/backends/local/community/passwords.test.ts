import { hashPassword, verifyPassword } from '../../../../src/adapters/local/accounts/passwords';

const CHEAP = { N: 16, r: 8, p: 1 };

test('a hash names its cost, is salted, and matches its password alone', async () => {
  expect(await hashPassword('secret')).toMatch(/^scrypt\$32768\$8\$3\$[\w-]{22}\$[\w-]{43}$/);
  const hash = await hashPassword('café', CHEAP);
  expect(await hashPassword('café', CHEAP)).not.toBe(hash);
  expect(await verifyPassword('cafe\u0301', hash)).toBe(true);
  expect(await verifyPassword('cafe', hash)).toBe(false);
});

test('the event loop turns while a password is checked', async () => {
  let turned = false;
  setImmediate(() => (turned = true));
  expect(await verifyPassword('of a user who does not exist')).toBe(false);
  expect(turned).toBe(true);
});

test('past 2 running and 100 waiting, a check is throttled and not refused', async () => {
  const hash = await hashPassword('secret', CHEAP);
  const checks = Array.from({ length: 103 }, () =>
    verifyPassword('secret', hash).catch((error) => error.kind),
  );
  expect(await Promise.all(checks)).toEqual([...Array(102).fill(true), 'throttled']);
});
