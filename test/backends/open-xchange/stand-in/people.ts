import { assign, bodyOf, type Call, Fault, type Module, need, rows } from './protocol';
import type { User } from './state';

const MAX_JSLOB_BYTES = 16 * 2 ** 20;

const COLUMNS = {
  1: 'id',
  500: 'display_name',
  501: 'first_name',
  502: 'last_name',
  508: 'city_home',
  510: 'country_home',
  511: 'birthday',
  518: 'note',
  555: 'email1',
  558: 'url',
  569: 'company',
  615: 'login_info',
};

function toRecord(user: User, reader: User) {
  if (user !== reader && reader.lacksAddressBook) return { id: user.id };
  const { id, login_info, timezone, email1, contact } = user;
  const display_name = `${contact.first_name} ${contact.last_name}`;
  return { id, login_info, timezone, email1, display_name, ...contact };
}

function find({ state, user }: Call, id: string) {
  const found = state.colleaguesOf(user).find((other) => String(other.id) === id);
  if (!found) throw new Fault('USR-0010', 'USER_INPUT');
  return found;
}

export const user: Module = {
  'GET get'(call) {
    const found = call.query.id ? find(call, call.query.id) : call.user;
    return { data: toRecord(found, call.user), timestamp: found.stamp };
  },

  'GET all'(call) {
    const records = call.state.colleaguesOf(call.user).map((other) => toRecord(other, call.user));
    return { data: rows(call, COLUMNS, records) };
  },

  'PUT update'(call) {
    const found = find(call, need(call, 'id'));
    if (found !== call.user) throw new Fault('CON-0127', 'PERMISSION_DENIED');
    if (found.stamp > Number(need(call, 'timestamp'))) throw new Fault('CON-0119', 'CONFLICT');
    assign(found.contact, bodyOf(call), Object.values(COLUMNS));
    found.stamp = call.state.nextStamp();
    return { data: {}, timestamp: found.stamp };
  },
};

export const group: Module = {
  'PUT search'(call) {
    const pattern = new RegExp(`^${bodyOf(call).pattern.replaceAll('*', '.*')}$`, 'i');
    const groups = call.state.groups.filter(({ display_name }) => pattern.test(display_name));
    if (call.state.form === 'chronos') return { data: groups };
    return { data: groups.map(({ members, ...rest }) => ({ ...rest, member: members })) };
  },
};

export const jslob: Module = {
  'PUT list': (call) => ({
    data: bodyOf(call).map((id) => ({ id, tree: call.user.jslobs[id] ?? {}, meta: {} })),
  }),
  'PUT set': (call) => store(call, bodyOf(call)),
  'PUT update': (call) => store(call, merged(call.user.jslobs[need(call, 'id')], bodyOf(call))),
};

function store(call: Call, tree: object) {
  if (JSON.stringify(tree).length > MAX_JSLOB_BYTES) throw new Fault('JSNCON-0010', 'USER_INPUT');
  call.user.jslobs[need(call, 'id')] = tree;
  return {};
}

/** A `null` is kept as a value: a merge removes no key. */
function merged(old: unknown, change: unknown) {
  if (Object(old) !== old || Object(change) !== change) return change;
  const changes = Object.entries(change).map(([key, value]) => [key, merged(old[key], value)]);
  return { ...Object(old), ...Object.fromEntries(changes) };
}
