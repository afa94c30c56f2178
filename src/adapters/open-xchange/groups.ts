import { z } from 'zod';
import { OcsError } from '../../core/errors';
import type { ProvisioningService } from '../../core/services/provisioning/port';
import type { Client, Connection } from './api/connection';
import { id, maybe, text } from './api/replies';
import { Directory } from './directory';
import { alphabetically, mentions } from './values';

const ids = maybe(z.array(id));

/** The oldest servers write `member`. */
const group = z
  .object({ id, name: text, display_name: text, members: ids, member: ids })
  .transform(({ id, name, display_name, member = [], members = member }) => ({
    id: name ?? display_name ?? id,
    displayName: display_name,
    members,
  }));

type Group = z.output<typeof group>;

/** Groups, for reading. */
export function provisioningService(connection: Connection): Partial<ProvisioningService> {
  return {
    async listGroups({ search, offset, limit = Infinity }, caller) {
      const groups = await allGroups(await connection.as(caller));
      return groups
        .filter(({ id, displayName }) => mentions(search, id, displayName))
        .slice(offset, offset + limit)
        .map(({ id }) => id);
    },

    async membersOfGroup({ id }, caller) {
      const client = await connection.as(caller);
      const [groups, directory] = await Promise.all([allGroups(client), Directory.of(client)]);
      const found = groups.find((group) => group.id.toLowerCase() === id.toLowerCase());
      if (!found) throw new OcsError('notFound', 'There is no such group.', { subject: 'group' });
      return found.members.flatMap((member) => directory.nameOf(member) ?? []).sort(alphabetically);
    },

    async groupsOfUser({ id }, caller) {
      const client = await connection.as(caller);
      return groupsOf(client, (await Directory.of(client)).get(id).id);
    },
  };
}

export async function groupsOf(client: Client, userNumber: string): Promise<string[]> {
  const groups = await allGroups(client);
  return groups.filter(({ members }) => members.includes(userNumber)).map(({ id }) => id);
}

async function allGroups(client: Client): Promise<Group[]> {
  const call = { module: 'group', action: 'search', json: { pattern: '*' }, isRead: true };
  const groups = await client.call(call, z.array(group));
  return groups.sort((a, b) => alphabetically(a.id, b.id));
}
