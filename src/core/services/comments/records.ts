import * as kind from '../../envelope/kinds';
import { type Codec, record } from '../../envelope/record';
import { list } from '../../envelope/value';
import { childrenOf } from '../../xml/read';
import type { Comment, CommentTarget } from './port';

/** The number that 1.6 has for each thing that can be commented on. */
export const COMMENT_TYPES = {
  content: '1',
  forum: '4',
  knowledgebase: '7',
  event: '8',
} as const satisfies Record<CommentTarget['on'], string>;

const ownFields: Codec<Comment> = record<Comment>({
  fields: {
    id: ['id', kind.id],
    subject: ['subject', kind.text],
    text: ['text', kind.text],
    user: ['user', kind.text],
    date: ['date', kind.instant],
    score: ['score', kind.integer],
  },
  defaults: { id: '', text: '', children: [] },
  derived: {
    childcount: ({ children }) => children.length,
    children: ({ children }, view) => {
      const replies = children.map((child) => ownFields.write(child, view));
      return replies.length > 0 ? list('comment', replies, { namedInJson: true }) : undefined;
    },
  },
});

export const commentRecord: Codec<Comment> = {
  write: ownFields.write,
  read: (element) => ({
    ...ownFields.read(element),
    // Some servers wrap each reply in a `children` of its own.
    children: childrenOf(element, 'children')
      .flatMap((children) => childrenOf(children, 'comment'))
      .map(commentRecord.read),
  }),
};
