import { isFailure, OcsError } from '../../core/errors';
import type { Message, MessageService } from '../../core/services/message/port';
import { mailboxOf } from '../../core/services/message/topics';
import { htmlToText } from '../../core/html-to-text';
import { splitName } from '../shared/names';
import { cutFromCursor, cutFromNumbered, inOrder, type NumberedPages } from '../shared/paging';
import { dataOf, type Schemas } from './api';
import { loadProfile } from './person';
import { publish } from './posting';
import type { Member, Site } from './site';
import { idOf, isSameUser, isUsername, notFound } from './ids';
import { loadThread, type Post, postsOf, threadChanges } from './threads';
import { TOPICS_PER_PAGE, usersOf } from './topic-pages';

/** The ids are those of the example in OCS 1.6. Discourse has no trash. */
const FOLDERS = [
  { id: '0', name: 'inbox', type: 'inbox', path: '/topics/private-messages/{username}.json' },
  { id: '1', name: 'send', type: 'send', path: '/topics/private-messages-sent/{username}.json' },
  { id: '3', name: 'archive', type: '', path: '/topics/private-messages-archive/{username}.json' },
] as const;

type Folder = (typeof FOLDERS)[number];

/** Discourse marks a post as read by the time that was spent on it. */
const READING_MS = 1000;

/** A message is a whole conversation at Discourse. */
export function messageService(site: Site): MessageService {
  return {
    async folders(_input, caller) {
      const member = await site.member(caller);
      return Promise.all(
        FOLDERS.map(async (folder) => {
          const { items, hasMore } = await pagesOf(site, member, folder).load(0);
          const { id, name, type } = folder;
          return { id, name, type, messageCount: hasMore ? undefined : items.length };
        }),
      );
    },

    async list({ folderId, status, ...paging }, caller) {
      const pages = pagesOf(site, await site.member(caller), folderOf(folderId));
      if (status === undefined) return cutFromNumbered(pages, paging);
      return cutFromCursor(
        inOrder(pages, (message) => message.status === status),
        paging,
      );
    },

    async get({ id, folderId }, caller) {
      folderOf(folderId);
      const member = await site.member(caller);
      const thread = await loadThread(member, idOf('message', id)).catch((error: unknown) => {
        throw isFailure(error, 'forbidden') ? notFound('message') : error;
      });
      if (!thread.isMessage) throw notFound('message');

      const posts = await postsOf(member, thread);
      const [first] = posts;
      const last = posts.at(-1);
      if (thread.unreadUpTo !== undefined) {
        await markRead(member, thread.id, thread.unreadUpTo);
        await site.context.changed([mailboxOf(member.username), threadChanges(thread.id)]);
      }
      return {
        id,
        ...senderOf(site, first),
        to: thread.members.filter((name) => name !== first?.username).join(', '),
        sent: thread.created,
        status: isAnswered(member, first?.username, last?.username) ? 2 : 1,
        subject: thread.title,
        body: posts.map(quoted).join('\n\n'),
      };
    },

    async send({ to, subject, body }, caller) {
      const member = await site.member(caller);
      if (!isUsername(to)) throw notFound('recipient');
      if (isSameUser(to, member.username)) {
        throw new OcsError('invalid', 'You cannot send a message to yourself.', {
          subject: 'self',
        });
      }
      const post = {
        archetype: 'private_message',
        target_recipients: to,
        title: subject,
        raw: body,
      };
      const created = await publish(member, 'message', post).catch(async (error: unknown) => {
        // The reason is in the site's language, so it cannot tell whether the name was wrong.
        throw isFailure(error, 'invalid') && (await isUnknown(member, to))
          ? notFound('recipient')
          : error;
      });
      await site.context.changed([mailboxOf(member.username), mailboxOf(to)]);
      return created;
    },
  };
}

function folderOf(id: string): Folder {
  const folder = FOLDERS.find((candidate) => candidate.id === id);
  if (!folder) throw notFound('folder', 'folder');
  return folder;
}

function pagesOf(site: Site, member: Member, folder: Folder): NumberedPages<Message> {
  const { username } = member;
  return {
    size: TOPICS_PER_PAGE,
    keyOf: ({ id }) => id,
    load: (page) =>
      member.remember(['messages', folder.id, page], [mailboxOf(username)], async () => {
        const params = { path: { username }, query: { page } };
        const list = await dataOf(member.client().GET(folder.path, { params }), 'topic_list');
        const hasMore = list.topic_list.more_topics_url !== undefined;
        return { items: messagesOf(site, member, list), hasMore };
      }),
  };
}

function messagesOf(site: Site, member: Member, list: Schemas['TopicList']): Message[] {
  const userOf = usersOf(list);
  return list.topic_list.topics.map((topic) => {
    const sender = userOf(topic.posters?.[0]?.user_id);
    // The participants are everyone but the reader.
    const others = topic.participants?.map(({ user_id }) => userOf(user_id)?.username) ?? [];
    const recipients = new Set([member.username, ...others]);
    const isUnread = (topic.last_read_post_number ?? 0) < (topic.highest_post_number ?? 1);
    const statusIfRead = isAnswered(member, sender?.username, topic.last_poster_username) ? 2 : 1;
    return {
      id: String(topic.id),
      ...senderOf(site, sender),
      to: [...recipients].filter((name) => name && name !== sender?.username).join(', '),
      sent: topic.created_at,
      status: isUnread ? 0 : statusIfRead,
      subject: topic.title,
      body: topic.excerpt ? htmlToText(topic.excerpt) : undefined,
    };
  });
}

function senderOf(
  site: Site,
  sender: { username?: string; name?: string | null } | undefined,
): Pick<Message, 'from' | 'firstName' | 'lastName' | 'profilePage'> {
  if (!sender?.username) return { from: '' };
  const profilePage = site.profilePage(sender.username);
  return { from: sender.username, ...splitName(sender.name), profilePage };
}

function isAnswered({ username }: Member, sender?: string, lastWriter?: string): boolean {
  return sender !== username && lastWriter === username;
}

function quoted({ number, username = 'Someone', text }: Post): string {
  return number === 1 ? text : `${username} wrote:\n${text}`;
}

/** A key that may only read, or a site in read-only mode, must not keep the message from view. */
async function markRead(member: Member, topicId: number, postNumber: number): Promise<void> {
  const body = { topic_id: topicId, topic_time: READING_MS, timings: { [postNumber]: READING_MS } };
  await member
    .client('edit')
    .POST('/topics/timings.json', { body, parseAs: 'text' })
    .catch((error: unknown) => {
      if (!isFailure(error, 'forbidden', 'throttled', 'unavailable')) throw error;
    });
}

function isUnknown(member: Member, username: string): Promise<boolean> {
  return loadProfile(member, username).then(
    () => false,
    (error: unknown) => isFailure(error, 'notFound'),
  );
}
