import * as kind from '../../envelope/kinds';
import { record } from '../../envelope/record';
import type { Folder, Message } from './port';

const STATUS_TEXTS = ['unread', 'read', 'answered'] as const;

export const folderRecord = record<Folder>({
  fields: {
    id: ['id', kind.id],
    name: ['name', kind.text],
    messageCount: ['messagecount', kind.integer],
    type: ['type', kind.token],
  },
  defaults: { id: '', name: '', type: '' },
});

export const messageRecord = record<Message>({
  fields: {
    id: ['id', kind.id],
    from: ['messagefrom', kind.text],
    firstName: ['firstname', kind.text],
    lastName: ['lastname', kind.text],
    profilePage: ['profilepage', kind.token],
    to: ['messageto', kind.text],
    sent: ['senddate', kind.instant],
    status: ['status', kind.oneOf(0, 1, 2)],
    subject: ['subject', kind.text],
    body: ['body', kind.text],
  },
  defaults: { id: '', from: '', status: 0, subject: '' },
  derived: { statustext: ({ status }) => STATUS_TEXTS[status] },
});
