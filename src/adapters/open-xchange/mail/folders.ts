import { z } from 'zod';
import { OcsError } from '../../../core/errors';
import type { Folder } from '../../../core/services/message/port';
import { topic } from '../../../core/topics';
import type { Client } from '../api/connection';
import { id, number, table, text } from '../api/replies';
import { packId, unpackId } from '../ids';

const PRIMARY_ACCOUNT = 'default0';
const INBOX = `${PRIMARY_ACCOUNT}/INBOX`;

/** By the server's number for the kind of folder. The ids are those of the example in OCS 1.6. */
const STANDARD: Readonly<Record<number, Pick<Folder, 'id' | 'type'>>> = {
  7: { id: '0', type: 'inbox' },
  10: { id: '1', type: 'send' },
  12: { id: '2', type: 'trash' },
};

const FOLDERS = table(z.object({ path: id, title: text, total: number, kind: number }), {
  path: 1,
  title: 300,
  total: 309,
  kind: 316,
});

export interface MailFolder extends Folder {
  path: string;
}

/** The folders beside the inbox and those in it: mail servers put the standard ones in either. */
export async function mailFolders(client: Client): Promise<MailFolder[]> {
  const levels = await Promise.all(
    [PRIMARY_ACCOUNT, INBOX].map((parent) =>
      client.list({ module: 'folders', action: 'list', query: { parent } }, FOLDERS),
    ),
  );
  return levels.flat().map(({ path, title = path, total = -1, kind = 0 }) => ({
    ...(STANDARD[kind] ?? { id: packId(path), type: '' }),
    path,
    name: title,
    messageCount: total < 0 ? undefined : total,
  }));
}

export async function pathOf(client: Client, folderId: string): Promise<string> {
  if (folderId === '0') return INBOX;

  const [packed] = unpackId(folderId);
  if (packed?.startsWith(`${PRIMARY_ACCOUNT}/`)) return packed;

  const folders = await client.remember(['mail folders'], topic('message', 'mail folders'), () =>
    mailFolders(client),
  );
  const folder = folders.find(({ id }) => id === folderId);
  if (!folder) throw new OcsError('notFound', 'There is no such folder.', { subject: 'folder' });
  return folder.path;
}
