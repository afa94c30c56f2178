import type { MessageService } from '../../../core/services/message/port';
import { folderRecord, messageRecord } from '../../../core/services/message/records';
import { path } from '../api/request';
import type { OcsServer } from '../api/server';

export function messageService(server: OcsServer): MessageService {
  const api = server.endpoints('message');
  return {
    folders: async (_, caller) => (await api('folders').get('message', caller)).all(folderRecord),
    list: ({ folderId, status, ...paging }, caller) =>
      api('list').page(messageRecord, paging, path`message/${folderId}`, caller, { status }),
    get: async ({ folderId, id }, caller) =>
      (await api('get').get(path`message/${folderId}/${id}`, caller)).one(messageRecord),
    // Folder 2 is what the spec's example and Attica send to, whatever a server's folders are.
    send: ({ to, subject, body }, caller) =>
      api('send').create('message/2', caller, { to, subject, message: body }),
  };
}
