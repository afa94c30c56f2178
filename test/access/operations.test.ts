import { type Operation, surfacesOf } from '../../src/core/operations/operation';
import { OPERATIONS } from '../../src/core/operations/table';
import { type Community, PASSWORD, startCommunity } from '../conformance/embedded';
import { dataOf } from '../conformance/suite';
import type { OcsClient } from '../support/client';
import { type Case, CASES, type Verdict } from './cases';
import { CONFIDANT, furnish, SECRET, stateOf, type Things } from './world';

/** The embedded backend has none of these. The tests of the backends that do try them. */
const ELSEWHERE = ['buildservice', 'sharing', 'federation'];

const operations = OPERATIONS.filter(
  (operation) => !('service' in operation && ELSEWHERE.includes(operation.service)),
);

type Reply = Awaited<ReturnType<OcsClient['send']>>;

let community: Community;
let things: Things;

beforeAll(async () => {
  community = await startCommunity();
  for (const userid of [CONFIDANT, 'leaver', 'sleeper']) {
    await dataOf(community.admin.v2.post('cloud/users', { userid, password: PASSWORD }));
  }
  things = await furnish(community);
});

afterAll(() => community.gateway.close());

function call(caller: Community['stranger'], operation: Operation, { given }: Case) {
  const [method, pattern] = operation.route.split(' ');
  const parameters = { ...given?.(things) };
  const path = pattern.replace(/:(\w+)\??/g, (_part, name) => {
    const value = parameters[name];
    delete parameters[name];
    if (value === undefined) throw new Error(`The case has no ${name}.`);
    return String(value);
  });
  const client = surfacesOf(operation).includes('v1') ? caller.v1 : caller.v2;
  return client.send(method, path, parameters);
}

/** A user who lacks a right gets 401 in 2.0, as a stranger does. */
function verdictOf({ http, code, message, text }: Reply, isLoggedIn: boolean): Verdict | string {
  if (text.includes('"status":"ok"')) return 'served';
  if (http === 401 && !isLoggedIn) return 'challenged';
  if ([405, 998].includes(code) && /not supported/.test(message)) return 'unsupported';
  const isBesideThePoint = http >= 500 || [400, 999].includes(code) || /parameter/.test(message);
  return isBesideThePoint ? `${code} ${message}` : 'refused';
}

test('every operation has a case, and every case an operation', () => {
  expect(new Set(Object.keys(CASES))).toEqual(new Set(operations.map(({ route }) => route)));
});

test.each(operations)('$route ($spec)', async (operation) => {
  const tried = CASES[operation.route];
  const owner = tried.owner ? community.admin : community.ann;
  // The owner reads first, so that the cache holds what the others must not get.
  if (operation.dependsOn) await call(owner, operation, tried);

  const before = await stateOf(community, things);
  const strangers = await call(community.stranger, operation, tried);
  const others = await call(community.bob, operation, tried);
  const after = await stateOf(community, things);
  const owners = await call(owner, operation, tried);
  if (operation.invalidates) things = await furnish(community);

  const verdicts = [verdictOf(strangers, false), verdictOf(others, true), verdictOf(owners, true)];
  expect(verdicts).toEqual(tried.verdicts);
  if (tried.reveals) expect(owners.text).toContain(tried.reveals);
  for (const { text } of [strangers, others]) {
    expect(text).not.toContain(SECRET);
    if (tried.reveals) expect(text).not.toContain(tried.reveals);
  }
  // Registering is the one thing by which anybody adds to the accounts.
  if (operation.route !== 'POST person/add') expect(after).toEqual(before);
});
