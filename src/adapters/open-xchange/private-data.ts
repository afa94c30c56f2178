import { z } from 'zod';
import type { Attribute } from '../../core/services/person/port';
import type { PrivateDataService } from '../../core/services/privatedata/port';
import type { Client, Connection } from './api/connection';
import { maybe } from './api/replies';
import { packId, unpackId } from './ids';
import { alphabetically } from './values';

// Users' data is stored under this id and in this form, so neither may change.
const JSLOB_ID = 'ocs-gateway/privatedata';
const entries = z.record(
  z.string(),
  z.object({ value: z.string(), lastmodified: z.string() }).nullable(),
);

const jslobs = z.array(z.object({ tree: maybe(z.object({ attributes: maybe(entries) })) }));
const MAX_REMOVED_ENTRIES = 1000;

/** By the packed application and key. A removed one is `null`. */
type Entries = z.output<typeof entries>;

/**
 * Each write has the server merge one entry into the user's document, so that another replica's
 * write to another key survives it.
 */
export function privateDataService(connection: Connection): PrivateDataService {
  const inTurn = turns();
  return {
    async get({ app, key }, caller) {
      return toAttributes(await read(await connection.as(caller)))
        .filter((found) => (!app || found.app === app) && (!key || found.key === key))
        .sort((a, b) => alphabetically(a.app, b.app) || alphabetically(a.key, b.key));
    },

    async set({ app, key, value }, caller) {
      const client = await connection.as(caller);
      const entry = { value, lastmodified: new Date().toISOString() };
      await inTurn(client.me.account, () => write(client, 'update', { [packId(app, key)]: entry }));
    },

    async remove({ app, key }, caller) {
      const client = await connection.as(caller);
      await inTurn(client.me.account, () => removeEntry(client, packId(app, key)));
    },
  };
}

/** A merge cannot take a key away, so now and then the whole document is written afresh. */
async function removeEntry(client: Client, id: string): Promise<void> {
  const stored = await read(client);
  if (!stored[id]) return;

  const kept = Object.entries(stored).filter(([other, entry]) => entry && other !== id);
  await (Object.keys(stored).length - kept.length > MAX_REMOVED_ENTRIES
    ? write(client, 'set', Object.fromEntries(kept))
    : write(client, 'update', { [id]: null }));
}

async function read(client: Client): Promise<Entries> {
  const call = { module: 'jslob', action: 'list', json: [JSLOB_ID], isRead: true };
  const [jslob] = await client.call(call, jslobs);
  return jslob?.tree?.attributes ?? {};
}

async function write(client: Client, action: 'set' | 'update', attributes: Entries): Promise<void> {
  const call = { module: 'jslob', action, query: { id: JSLOB_ID }, json: { attributes } };
  await client.call(call, z.unknown());
}

function toAttributes(stored: Entries): Attribute[] {
  return Object.entries(stored).flatMap(([id, entry]) => {
    const [app, key] = unpackId(id);
    if (!entry || app === undefined || key === undefined) return [];
    return { app, key, value: entry.value, changed: entry.lastmodified };
  });
}

/** Runs one user's writes one after another, as the server merges without a lock. */
function turns(): (account: string, work: () => Promise<void>) => Promise<void> {
  const last = new Map<string, Promise<void>>();
  return async (account, work) => {
    const turn = (last.get(account) ?? Promise.resolve()).then(work, work);
    last.set(account, turn);
    try {
      await turn;
    } finally {
      if (last.get(account) === turn) last.delete(account);
    }
  };
}
