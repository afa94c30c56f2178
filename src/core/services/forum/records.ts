import * as kind from '../../envelope/kinds';
import { type Codec, record } from '../../envelope/record';
import { list } from '../../envelope/value';
import { childOf, childrenOf } from '../../xml/read';
import type { Forum, ForumTopic } from './port';

const ownFields: Codec<Forum> = record<Forum>({
  fields: {
    id: ['id', kind.id],
    name: ['name', kind.text],
    description: ['description', kind.text],
    date: ['date', kind.instant],
    icon: ['icon', kind.token],
    topics: ['topics', kind.integer],
  },
  defaults: { id: '', name: '', children: [] },
  derived: {
    childcount: ({ children }) => children.length,
    children: ({ children }, view) => {
      const forums = children.map((child) => ownFields.write(child, view));
      return list('forum', forums);
    },
  },
});

export const forumRecord: Codec<Forum> = {
  write: ownFields.write,
  read: (element) => ({
    ...ownFields.read(element),
    children: childrenOf(childOf(element, 'children'), 'forum').map(forumRecord.read),
  }),
};

export const topicRecord = record<ForumTopic>({
  fields: {
    id: ['id', kind.id],
    forumId: ['forumid', kind.token, 'forumId'],
    user: ['user', kind.text],
    changed: ['changed', kind.instant, 'date'],
    subject: ['subject', kind.text],
    text: ['content', kind.text],
    comments: ['comments', kind.integer],
  },
  defaults: { id: '', forumId: '', subject: '' },
});
